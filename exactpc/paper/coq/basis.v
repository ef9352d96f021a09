(* Each matrix of the family has a pair of its own above the diagonal, where it is 1 and all the others are 0. *)
Definition own_pairs (n : nat) : list (nat * nat) :=
  (pairs_among 2 (n - 2) ++ map (pair 0) (seq 1 (n - 1)) ++ map (pair 1) (seq 2 (n - 3)))%nat.

Definition own_pair (n p : nat) : nat * nat := nth p (own_pairs n) (0, 0)%nat.

Definition owner (n : nat) (qr : nat * nat) : matrix :=
  let (q, r) := qr in
  fun k l => basis_C q r k l
             + (if (q =? 0)%nat then if (r =? 1)%nat then 2 else 1 else if (q =? 1)%nat then -1 else 0)
               * basis_C 1 (n - 1) k l.

Lemma in_row_pairs (a : nat) first m q r :
  In (q, r) (map (pair a) (seq first m)) <-> (q = a /\ first <= r < first + m)%nat.
Proof.
  rewrite in_map_iff. split.
  - intros (x & [= -> ->] & H%in_seq). auto.
  - intros [-> H]. exists r. rewrite in_seq. auto.
Qed.

Lemma in_pairs_among m : forall first q r, In (q, r) (pairs_among first m) <-> (first <= q < r /\ r < first + m)%nat.
Proof. induction m; intros; simpl; [lia | rewrite in_app_iff, in_row_pairs, IHm; lia]. Qed.

Lemma in_own_pairs n q r : (3 <= n)%nat ->
  In (q, r) (own_pairs n) <-> (q < r < n /\ ~ (q = 1 /\ r = n - 1))%nat.
Proof. intros. unfold own_pairs. rewrite !in_app_iff, !in_row_pairs, in_pairs_among. lia. Qed.

Lemma distinct_append (s t : list (nat * nat)) :
  NoDup s -> NoDup t -> (forall q r, In (q, r) s -> ~ In (q, r) t) -> NoDup (s ++ t).
Proof.
  induction 1 as [| [q r] s N _ IH]; intros T D; simpl in *; [exact T |].
  constructor; [rewrite in_app_iff; specialize (D q r); tauto | auto].
Qed.

Lemma distinct_row_pairs (a : nat) m : forall first, NoDup (map (pair a) (seq first m)).
Proof. induction m; intros; simpl; constructor; [rewrite in_row_pairs; lia | auto]. Qed.

Lemma distinct_pairs_among m : forall first, NoDup (pairs_among first m).
Proof.
  induction m; intros; simpl; [constructor |]. apply distinct_append; auto using distinct_row_pairs.
  intros q r. rewrite in_row_pairs, in_pairs_among. lia.
Qed.

Lemma distinct_own_pairs n : NoDup (own_pairs n).
Proof.
  repeat apply distinct_append; auto using distinct_row_pairs, distinct_pairs_among;
    intros q r; rewrite ?in_app_iff, !in_row_pairs, ?in_pairs_among; lia.
Qed.

Lemma length_pairs_among m : forall first, (2 * length (pairs_among first m) + m = m * m)%nat.
Proof.
  induction m; intros; [reflexivity |]. cbn [pairs_among].
  rewrite app_length, map_length, seq_length. specialize (IHm (S first)). lia.
Qed.

Lemma family_owners n : (3 <= n)%nat ->
  Forall2 (fun B qr => forall k l, B k l = owner n qr k l) (family n) (own_pairs n).
Proof.
  intros H. unfold family, own_pairs. destruct (Nat.leb_spec n 2); [lia |].
  assert (M : forall X (Q : matrix -> nat * nat -> Prop) f g (s : list X),
             (forall x, In x s -> Q (f x) (g x)) -> Forall2 Q (map f s) (map g s)).
  { induction s; simpl; auto. }
  replace (seq 1 (n - 1)) with (1 :: seq 2 (n - 2))%nat by (replace (n - 1)%nat with (S (n - 2)) by lia; reflexivity).
  apply Forall2_app; [| constructor; [| apply Forall2_app]].
  - rewrite <- (map_id (pairs_among 2 (n - 2))) at 2. apply M. intros [q r] I%in_pairs_among k l.
    simpl. by_positions. ring.
  - reflexivity.
  - apply M. intros r I%in_seq k l. unfold basis_F. simpl. by_positions. ring.
  - apply M. intros r I%in_seq k l. unfold basis_G. simpl. ring.
Qed.

Lemma family_by_pairs n : (3 <= n)%nat -> dimension n = length (own_pairs n) /\
  forall p k l, (p < dimension n)%nat -> basis_B n p k l = owner n (own_pair n p) k l.
Proof.
  intros H. unfold dimension, basis_B, own_pair. induction (family_owners n H) as [| B qr s t E _ [L IH]]; simpl.
  - split; [reflexivity | lia].
  - split; [congruence |]. intros [| p] k l Hp; [apply E | apply IH; lia].
Qed.

Lemma dimension_twice n : (2 <= n)%nat -> (2 * dimension n = n * n - n - 2)%nat.
Proof.
  intros H. destruct n as [| [| [| m]]]; [lia | lia | reflexivity |].
  rewrite (proj1 (family_by_pairs (S (S (S m))) ltac:(lia))). unfold own_pairs.
  rewrite !app_length, !map_length, !seq_length. cbn [Nat.sub]. pose proof (length_pairs_among (S m) 2). lia.
Qed.

Lemma dimension_positive n p : (p < dimension n)%nat -> (3 <= n)%nat.
Proof. unfold dimension, family. destruct (Nat.leb_spec n 2); simpl; lia. Qed.

Lemma own_pair_place n p q r : (p < dimension n)%nat -> own_pair n p = (q, r) ->
  (q < r < n /\ ~ (q = 1 /\ r = n - 1))%nat.
Proof.
  intros Hp E. pose proof (dimension_positive n p Hp) as H. apply (in_own_pairs n q r H).
  rewrite <- E. apply nth_In. rewrite <- (proj1 (family_by_pairs n H)). exact Hp.
Qed.

Lemma basis_C_row_sum n q r k : (q < n)%nat -> (r < n)%nat ->
  total n (fun l => basis_C q r k l) = delta k q - delta k r.
Proof. intros. unfold basis_C. rewrite total_minus, !total_scale_l, !total_one by assumption. ring. Qed.

Lemma basis_C_above q r k l : (q < r)%nat -> (k < l)%nat -> ~ (k = q /\ l = r) -> basis_C q r k l = 0.
Proof. intros. unfold basis_C, delta. by_positions; ring. Qed.

Lemma basis_tied n p : (p < dimension n)%nat -> tie_space n 0 1 (basis_B n p).
Proof.
  intros Hp. pose proof (dimension_positive n p Hp) as H. destruct (family_by_pairs n H) as [_ E].
  destruct (own_pair n p) as [q r] eqn:O. pose proof (own_pair_place n p q r Hp O). split.
  - intros k l _ _. rewrite !E, O by exact Hp. unfold owner, basis_C. ring.
  - unfold row_sum. rewrite !(total_ext n _ _ (fun l _ => E p _ l Hp)), O. unfold owner.
    rewrite !total_plus, !total_scale_l, !basis_C_row_sum by lia. unfold delta. by_positions; ring.
Qed.

Lemma combination_own n c p q r : (p < dimension n)%nat -> own_pair n p = (q, r) -> combination n c q r = c p.
Proof.
  intros Hp O. pose proof (dimension_positive n p Hp) as H. destruct (family_by_pairs n H) as [L E].
  pose proof (own_pair_place n p q r Hp O). unfold combination. rewrite (total_single _ _ p Hp).
  - rewrite E, O by exact Hp. unfold owner. rewrite (basis_C_above 1) by lia.
    unfold basis_C. rewrite !delta_same, delta_other by lia. ring.
  - intros t Ht D. rewrite E by exact Ht. destruct (own_pair n t) as [a b] eqn:T.
    pose proof (own_pair_place n t a b Ht T). unfold owner. rewrite !basis_C_above; [ring | lia .. |].
    intros [-> ->]. apply D, (proj1 (NoDup_nth (own_pairs n) (0, 0)%nat) (distinct_own_pairs n)); [lia | lia |].
    unfold own_pair in *. congruence.
Qed.

Lemma tie_space_zero n i j : tie_space n i j zero_matrix.
Proof. split; [intros k l _ _; unfold zero_matrix; ring | reflexivity]. Qed.

Lemma tie_space_linear n i j A B c C : tie_space n i j A -> tie_space n i j B ->
  (forall k l, C k l = A k l + c * B k l) -> tie_space n i j C.
Proof.
  intros [HA TA] [HB TB] E. split.
  - intros k l Hk Hl. rewrite !E, (HA k l), (HB k l) by assumption. ring.
  - unfold row_sum in *. rewrite !(total_ext n _ _ (fun l _ => E _ l)), !total_plus, !total_scale_l.
    apply f_equal2; [exact TA | f_equal; exact TB].
Qed.

Lemma tie_space_difference n i j A B : tie_space n i j A -> tie_space n i j B -> tie_space n i j (difference A B).
Proof. intros HA HB. apply (tie_space_linear n i j A B (-1)); auto. intros. unfold difference. ring. Qed.

Lemma combination_tied n c : tie_space n 0 1 (combination n c).
Proof.
  unfold combination. generalize (basis_tied n). induction (dimension n) as [| m IH]; intros H.
  - apply tie_space_zero.
  - eapply tie_space_linear; [apply IH; auto | apply (H m); lia | reflexivity].
Qed.

(* The tie fixes the one entry that is nobody's own. *)
Lemma tied_zero n D : (2 <= n)%nat -> tie_space n 0 1 D ->
  (forall q r, (3 <= n /\ q < r < n /\ ~ (q = 1 /\ r = n - 1))%nat -> D q r = 0) -> same n D zero_matrix.
Proof.
  intros H [A T] Z. pose proof (fun k => additive_diagonal n D k A) as Diag.
  assert (U : forall q r, (q < r < n)%nat -> D q r = 0).
  { intros q r L. destruct (Nat.eq_dec n 2) as [-> | ?].
    - replace q with 0%nat by lia. replace r with 1%nat by lia. unfold row_sum in T. simpl in T.
      rewrite !Diag, (A 0%nat 1%nat) in T by lia. lra.
    - assert (C : (~ (q = 1 /\ r = n - 1) \/ q = 1 /\ r = n - 1)%nat) by lia.
      destruct C as [? | [-> ->]]; [apply Z; lia |].
      unfold row_sum in T. rewrite total_zero, (total_single n _ (n - 1)) in T; [auto | lia | |].
      + intros [| [| l]] ? ?; [rewrite A, Z by lia; ring | auto | apply Z; lia].
      + intros [| l] ?; [auto | apply Z; lia]. }
  intros k l Hk Hl. unfold zero_matrix.
  destruct (Nat.lt_total k l) as [? | [-> | ?]]; [auto | auto | rewrite A, U by auto; ring].
Qed.

Lemma basis_spans n A : (2 <= n)%nat -> tie_space n 0 1 A -> exists c, same n A (combination n c).
Proof.
  intros H T. set (c p := A (fst (own_pair n p)) (snd (own_pair n p))). exists c. intros k l Hk Hl.
  apply Rminus_diag_uniq, (tied_zero n (difference A (combination n c)));
    auto using tie_space_difference, combination_tied.
  intros q r [N I%(in_own_pairs n q r N)]. apply (In_nth _ _ (0, 0)%nat) in I as (p & Hp & O).
  rewrite <- (proj1 (family_by_pairs n N)) in Hp. unfold difference. rewrite (combination_own n c p q r Hp O).
  unfold c, own_pair. rewrite O. simpl. ring.
Qed.

Lemma basis_independent n c p : same n (combination n c) zero_matrix -> (p < dimension n)%nat -> c p = 0.
Proof.
  intros Z Hp. destruct (own_pair n p) as [q r] eqn:O. pose proof (own_pair_place n p q r Hp O).
  rewrite <- (combination_own n c p q r Hp O). apply Z; lia.
Qed.
