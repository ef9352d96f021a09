(* All that the loops need of a step: p and q meet at their mean, and no other weight moves. *)
Lemma step_weights n A p q B : additive n A -> (p < n)%nat -> ahead n A p q -> same n (EQ n A p q) B ->
  additive n B /\ weight n B p = (weight n A p + weight n A q) / 2 /\ weight n B q = weight n B p /\
  forall k, (k < n)%nat -> k <> p -> k <> q -> weight n B k = weight n A k.
Proof.
  intros HA Hp [Hq L] S. assert (D : p <> q) by (intros ->; lra).
  split; [apply (same_additive n _ B S), EQ_tied; assumption |].
  repeat split; intros; rewrite <- !(same_weight n _ B _ S), !EQ_weight by assumption; unfold tie_moves;
    rewrite ?delta_same, !delta_other by auto; field.
Qed.

Definition picks_ahead (next : rule) : Prop := forall n A p q, next n A p q -> ahead n A p q.

Lemma both_pick_ahead next : next = greedy \/ next = bubble -> picks_ahead next.
Proof. intros [-> | ->] n A p q [H _]; exact H. Qed.

Lemma steps_shift next n p A rivals B : picks_ahead next -> (p < n)%nat -> steps next n p A rivals B ->
  additive n A -> exists d, total n d = 0 /\ same n (shifted A d) B.
Proof.
  intros N Hp. induction 1 as [A | A q B rivals C [Hq L]%N S _ IH]; intros HA.
  - exists (fun _ => 0). split; [apply total_zero; reflexivity | intros k l _ _; unfold shifted; ring].
  - assert (D : p <> q) by (intros ->; lra). pose proof (same_trans n _ _ _ (EQ_closed n A p q HA Hp Hq D) S) as E.
    destruct IH as (d & Z & F); [eauto using same_additive, shifted_additive |].
    exists (fun k => tie_moves n A p q k + d k). split; [rewrite total_plus, tie_moves_total by assumption; lra |].
    intros k l Hk Hl. rewrite <- F by assumption. unfold shifted. rewrite <- E by assumption. unfold shifted. ring.
Qed.

Lemma steps_append next n p A rivals B q : steps next n p A rivals B -> next n B p q ->
  steps next n p A (rivals ++ [q]) (EQ n B p q).
Proof. induction 1; intros; simpl; eauto using steps, same_refl. Qed.

Definition is_ahead (n : nat) (A : matrix) (p k : nat) : R := if Rlt_dec (weight n A p) (weight n A k) then 1 else 0.

Definition number_ahead (n : nat) (A : matrix) (p : nat) : R := total n (fun k => is_ahead n A p k).

Lemma all_but_one n p : (p < n)%nat -> total n (fun k => 1 - delta k p) = INR (n - 1).
Proof. intros. rewrite total_minus, total_const, total_one, minus_INR by lia. simpl. ring. Qed.

Lemma number_ahead_range n A p : (p < n)%nat -> 0 <= number_ahead n A p <= INR (n - 1).
Proof.
  intros Hp. rewrite <- (all_but_one n p Hp).
  split; [apply total_nonneg | apply total_le]; intros k _; unfold is_ahead, delta;
    by_positions; subst; destruct (Rlt_dec _ _); lra.
Qed.

(* A step takes its rival from those ahead, and adds nobody to them. A step of bubble takes nobody else. *)
Lemma step_passes n A p q B : additive n A -> (p < n)%nat -> ahead n A p q -> same n (EQ n A p q) B ->
  number_ahead n B p <= number_ahead n A p - 1 /\ (bubble n A p q -> number_ahead n B p = number_ahead n A p - 1).
Proof.
  intros HA Hp Q S. destruct (step_weights n A p q B HA Hp Q S) as (_ & Wp & Wq & Wk). destruct Q as [Hq L].
  unfold number_ahead. rewrite <- (total_one n q Hq), <- total_minus.
  split; [apply total_le | intros [_ Low]; apply total_ext]; intros k Hk; unfold is_ahead, delta;
    destruct (Nat.eqb_spec k q) as [-> | Dq]; try (repeat destruct (Rlt_dec _ _); lra);
    (destruct (Nat.eq_dec k p) as [-> | Dp]; [| rewrite (Wk k) by assumption]);
    repeat destruct (Rlt_dec _ _); try lra.
  assert (weight n A q <= weight n A k) by (apply Low; split; assumption). lra.
Qed.

Lemma steps_bounded next n p A rivals B : picks_ahead next -> (p < n)%nat -> steps next n p A rivals B ->
  additive n A -> INR (length rivals) <= number_ahead n A p.
Proof.
  intros N Hp. induction 1 as [A | A q B rivals C Q%N S _ IH]; intros HA; [apply number_ahead_range, Hp |].
  destruct (step_weights n A p q B HA Hp Q S) as [HB%IH _]. destruct (step_passes n A p q B HA Hp Q S) as [? _].
  cbn [length]. rewrite S_INR. lra.
Qed.

Lemma bubble_counts n p A rivals B : (p < n)%nat -> promotes bubble n p A rivals B ->
  additive n A -> INR (length rivals) = number_ahead n A p.
Proof.
  intros Hp [H L]. induction H as [A | A q B rivals C Q S _ IH]; intros HA.
  - symmetry. apply total_zero. intros k Hk%L. unfold is_ahead. destruct (Rlt_dec _ _); lra.
  - destruct (step_weights n A p q B HA Hp (proj1 Q) S) as [HB%(IH L) _].
    destruct (step_passes n A p q B HA Hp (proj1 Q) S) as [_ E]. specialize (E Q). cbn [length]. rewrite S_INR. lra.
Qed.

Lemma rival_or_leads next n A p : next = greedy \/ next = bubble -> leads n A p \/ exists q, next n A p q.
Proof.
  intros N. assert (D : forall k, ahead n A p k \/ ~ ahead n A p k).
  { intros k. unfold ahead. destruct (lt_dec k n), (Rlt_dec (weight n A p) (weight n A k)); tauto. }
  assert (Z : (forall k, (k < n)%nat -> ~ ahead n A p k) -> leads n A p).
  { intros H k Hk. apply Rnot_lt_le. intros L. apply (H k Hk). split; assumption. }
  destruct N as [-> | ->].
  - destruct (best_among _ (weight n A) n D) as [? | (q & Q & B)]; [auto | right; exists q; split; [exact Q |]].
    intros k Hk. destruct (Rlt_dec (weight n A p) (weight n A k)); [apply B; [| split] | destruct Q; lra]; assumption.
  - destruct (best_among _ (fun k => - weight n A k) n D) as [? | (q & Q & B)];
      [auto | right; exists q; split; [exact Q |]].
    intros k K. specialize (B k (proj1 K) K). lra.
Qed.

Lemma loop_ends next n p A : next = greedy \/ next = bubble -> (p < n)%nat -> additive n A ->
  exists rivals B, promotes next n p A rivals B.
Proof.
  intros N Hp. generalize (proj2 (number_ahead_range n A p Hp)). generalize (n - 1)%nat. intros m. revert A.
  induction m as [| m IH]; intros A Bound HA;
    (destruct (rival_or_leads next n A p N) as [L | [q Q]]; [exists [], A; split; [constructor | exact L] |]);
    pose proof (both_pick_ahead next N n A p q Q) as Ahead;
    destruct (step_passes n A p q _ HA Hp Ahead (same_refl n _)) as [Fewer _].
  - pose proof (number_ahead_range n (EQ n A p q) p Hp). simpl in Bound. lra.
  - rewrite S_INR in Bound. destruct (IH (EQ n A p q)) as (rivals & B & H & L);
      [lra | apply (step_weights n A p q _ HA Hp Ahead (same_refl n _)) |].
    exists (q :: rivals), B. split; eauto using steps, same_refl.
Qed.

Lemma bubble_keeps_order n p A rivals B a b : (p < n)%nat -> (a < n)%nat -> (b < n)%nat -> a <> p -> b <> p ->
  steps bubble n p A rivals B -> additive n A -> weight n A a < weight n A b -> weight n B a < weight n B b.
Proof.
  intros Hp Ha Hb Da Db. induction 1 as [A | A q B rivals C [Q Low] S _ IH]; intros HA L; [exact L |].
  destruct (step_weights n A p q B HA Hp Q S) as (HB & Wp & Wq & Wk). destruct Q as [Hq Q]. apply (IH HB).
  destruct (Nat.eq_dec a q) as [-> | ?], (Nat.eq_dec b q) as [-> | ?];
    try rewrite (Wk a) by assumption; try rewrite (Wk b) by assumption; try lra.
  destruct (Rlt_dec (weight n A p) (weight n A a)) as [G | ?]; [specialize (Low a (conj Ha G)) |]; lra.
Qed.

(* p never falls, and whoever has moved is not ahead of it. *)
Lemma steps_invariant next n p A rivals B : picks_ahead next -> (p < n)%nat -> steps next n p A rivals B ->
  additive n A -> weight n A p <= weight n B p /\
  forall k, (k < n)%nat -> weight n B k = weight n A k \/ weight n B k <= weight n B p.
Proof.
  intros N Hp. induction 1 as [A | A q B rivals C Q%N S _ IH]; intros HA; [split; [lra | auto] |].
  destruct (step_weights n A p q B HA Hp Q S) as ([Up Moved]%IH & Wp & Wq & Wk). destruct Q as [Hq Q].
  split; [lra |]. intros k Hk. destruct (Moved k Hk) as [E | ?]; [| auto].
  destruct (Nat.eq_dec k p) as [-> | ?]; [right; lra |].
  destruct (Nat.eq_dec k q) as [-> | ?]; [right; lra | left; rewrite E; auto].
Qed.

Lemma steps_distance next n p A rivals B : picks_ahead next -> (p < n)%nat -> steps next n p A rivals B ->
  additive n A -> additive n B /\ distance n A B =
  sqrt (2 * (INR n * total n (fun k => (weight n B k - weight n A k) * (weight n B k - weight n A k)))).
Proof.
  intros N Hp H HA. destruct (steps_shift next n p A rivals B N Hp H HA) as (d & Z & S).
  split; [eauto using same_additive, shifted_additive |].
  rewrite (shifted_distance n A d B HA Z S). do 3 f_equal. apply total_ext. intros k Hk.
  rewrite <- (same_weight n _ B k S), shifted_weight by assumption. ring.
Qed.

Lemma step_moves_away next n p A rivals B q : picks_ahead next -> (p < n)%nat -> additive n A ->
  steps next n p A rivals B -> next n B p q -> distance n A B < distance n A (EQ n B p q).
Proof.
  intros N Hp HA H Q. destruct (steps_distance next n p A rivals B N Hp H HA) as [HB ->].
  destruct (steps_distance next n p A _ _ N Hp (steps_append next n p A rivals B q H Q) HA) as [_ ->].
  destruct (steps_invariant next n p A rivals B N Hp H HA) as [Up Moved]. apply N in Q.
  destruct (step_weights n B p q _ HB Hp Q (same_refl n _)) as (_ & Wp & Wq & Wk). destruct Q as [Hq Q].
  destruct (Moved q Hq) as [Unmoved | ?]; [| lra]. pose proof (size_pos n p Hp).
  apply sqrt_lt_1_alt. split.
  - repeat apply Rmult_le_pos; try lra. apply total_nonneg. intros. apply Rle_0_sqr.
  - do 2 (apply Rmult_lt_compat_l; [lra |]). apply (total_lt n _ _ q); [| exact Hq | rewrite Wq, Wp, <- Unmoved; nra].
    intros k Hk. destruct (Nat.eq_dec k p) as [-> | ?]; [rewrite Wp; nra |].
    destruct (Nat.eq_dec k q) as [-> | ?]; [rewrite Wq, Wp, <- Unmoved; nra | rewrite Wk by assumption; lra].
Qed.
