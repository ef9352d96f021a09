(* Decide every comparison of positions in the goal. *)
Ltac by_positions :=
  repeat match goal with
  | |- context [(?a =? ?b)%nat] =>
      lazymatch constr:((a, b)) with context [if _ then _ else _] => fail | _ => idtac end;
      destruct (Nat.eqb_spec a b); try (exfalso; lia)
  | |- context [(?a <? ?b)%nat] => destruct (Nat.ltb_spec a b); try (exfalso; lia)
  end.

Lemma size_pos n k : (k < n)%nat -> 0 < INR n.
Proof. intros. apply lt_0_INR. lia. Qed.

Lemma size_two n : (2 <= n)%nat -> 2 <= INR n.
Proof. apply (le_INR 2). Qed.

Lemma total_one n k : (k < n)%nat -> total n (fun i => delta i k) = 1.
Proof. intros Hk. rewrite <- (total_delta n (fun _ => 1) k Hk). apply total_ext. intros. ring. Qed.

Lemma same_refl n A : same n A A.
Proof. intros k l _ _. reflexivity. Qed.

Lemma same_sym n A B : same n A B -> same n B A.
Proof. intros H k l Hk Hl. symmetry. auto. Qed.

Lemma same_trans n A B C : same n A B -> same n B C -> same n A C.
Proof. intros H G k l Hk Hl. rewrite H; auto. Qed.

Lemma same_additive n A B : same n A B -> additive n A -> additive n B.
Proof. intros H G k l Hk Hl. rewrite <- !H; auto. Qed.

Lemma same_row_sum n A B k : same n A B -> (k < n)%nat -> row_sum n A k = row_sum n B k.
Proof. intros H Hk. apply total_ext. auto. Qed.

Lemma same_weight n A B k : same n A B -> (k < n)%nat -> weight n A k = weight n B k.
Proof. intros H Hk. unfold weight. rewrite (same_row_sum n A B); auto. Qed.

Lemma same_inner n A A' B B' : same n A A' -> same n B B' -> inner n A B = inner n A' B'.
Proof. intros H G. do 2 (apply total_ext; intros). rewrite H, G; auto. Qed.

Lemma row_sum_weight n A k : (k < n)%nat -> row_sum n A k = INR n * weight n A k.
Proof. intros Hk. pose proof (size_pos n k Hk). unfold weight. field. lra. Qed.

Lemma weights_total n A : additive n A -> total n (fun k => weight n A k) = 0.
Proof. intros H. unfold weight, row_sum. rewrite total_div, additive_total; [lra | exact H]. Qed.

Lemma difference_additive n A B : additive n A -> additive n B -> additive n (difference A B).
Proof. intros H G k l Hk Hl. unfold difference. rewrite (H k l), (G k l); auto. ring. Qed.

Lemma difference_row_sum n A B k : row_sum n (difference A B) k = row_sum n A k - row_sum n B k.
Proof. apply total_minus. Qed.

Lemma inner_sym n A B : inner n A B = inner n B A.
Proof. do 2 (apply total_ext; intros). ring. Qed.

Lemma inner_linear n X A B c C :
  same n C (fun k l => A k l + c * B k l) -> inner n X C = inner n X A + c * inner n X B.
Proof.
  intros H. unfold inner. do 2 (rewrite <- total_scale_l, <- total_plus; apply total_ext; intros).
  rewrite H by assumption. ring.
Qed.

Lemma inner_difference n X A B : inner n X (difference A B) = inner n X A - inner n X B.
Proof. rewrite (inner_linear n X A B (-1)); [ring | intros k l _ _; unfold difference; ring]. Qed.

Lemma inner_zero n X A : same n A zero_matrix -> inner n X A = 0.
Proof. intros H. do 2 (apply total_zero; intros). rewrite H by assumption. apply Rmult_0_r. Qed.

Lemma inner_nonneg n A : 0 <= inner n A A.
Proof. do 2 (apply total_nonneg; intros). nra. Qed.

Lemma inner_definite n A : inner n A A = 0 -> same n A zero_matrix.
Proof.
  intros H k l Hk Hl. apply total_zero_terms with (k := k) in H; [| intros; apply total_nonneg; intros; nra | exact Hk].
  apply total_zero_terms with (k := l) in H; [| intros; nra | exact Hl]. unfold zero_matrix. nra.
Qed.

(* C is no nearer to A than B is, if the angle at B is not acute. *)
Lemma nearest_by_angle n A B C : 0 <= inner n (difference B A) (difference C B) ->
  distance n A B <= distance n A C /\ (distance n A C = distance n A B -> same n C B).
Proof.
  intros H. pose proof (inner_nonneg n (difference C B)) as P.
  assert (E : inner n (difference A C) (difference A C) = inner n (difference A B) (difference A B)
              + 2 * inner n (difference B A) (difference C B) + inner n (difference C B) (difference C B)).
  { unfold inner, difference. do 2 (rewrite <- total_scale_l, <- !total_plus; apply total_ext; intros). ring. }
  split; [apply sqrt_le_1_alt; lra |].
  intros D k l Hk Hl. apply sqrt_inj in D; try apply inner_nonneg.
  apply Rminus_diag_uniq, (inner_definite n (difference C B)); [lra | exact Hk | exact Hl].
Qed.

Lemma shifted_additive n A d : additive n A -> additive n (shifted A d).
Proof. intros H k l Hk Hl. unfold shifted. rewrite (H k l); auto. ring. Qed.

Lemma shifted_weight n A d k : total n d = 0 -> (k < n)%nat -> weight n (shifted A d) k = weight n A k + d k.
Proof.
  intros Z Hk. pose proof (size_pos n k Hk). unfold weight, row_sum, shifted.
  rewrite total_minus, total_plus, total_const, Z. change (fun l => A k l) with (A k). field. lra.
Qed.

(* A shift sees only the row sums of an additive matrix. *)
Lemma inner_shift n d X : additive n X ->
  inner n (fun k l => d k - d l) X = 2 * total n (fun k => d k * row_sum n X k).
Proof.
  intros H. transitivity (total n (fun k => total n (fun l => d k * X k l))
                          + total n (fun k => total n (fun l => d l * X l k))).
  - unfold inner. do 2 (rewrite <- total_plus; apply total_ext; intros). rewrite (H i i0) by assumption. ring.
  - rewrite (total_exchange n n (fun k l => d l * X l k)).
    rewrite (total_ext n _ (fun k => d k * row_sum n X k)) by (intros; apply total_scale_l). ring.
Qed.

Lemma inner_shifted n A d B X : same n (shifted A d) B -> additive n X ->
  inner n (difference B A) X = 2 * total n (fun k => d k * row_sum n X k).
Proof.
  intros S H. rewrite <- inner_shift by exact H. apply same_inner; [| apply same_refl].
  intros k l Hk Hl. unfold difference. rewrite <- S by assumption. unfold shifted. ring.
Qed.

Lemma shifted_distance n A d B : additive n A -> total n d = 0 -> same n (shifted A d) B ->
  distance n A B = sqrt (2 * (INR n * total n (fun k => d k * d k))).
Proof.
  intros H Z S. unfold distance. f_equal. transitivity (inner n (difference B A) (difference B A)).
  { do 2 (apply total_ext; intros). unfold difference. ring. }
  rewrite (inner_shifted n A d B) by eauto using difference_additive, same_additive, shifted_additive.
  f_equal. rewrite <- total_scale_l. apply total_ext. intros k Hk.
  rewrite difference_row_sum, <- (same_row_sum n _ B k S), !row_sum_weight, shifted_weight by assumption. ring.
Qed.

(* A shift is a diagonal similarity of the ratios. *)
Lemma shifted_CI n A d B CI : same n (shifted A d) B -> has_CI n A CI -> has_CI n B CI.
Proof.
  intros S (L & v & E & H). exists L, (fun k => exp (d k) * v k). split; [exact E |].
  intros k Hk. destruct (H k Hk) as [P V]. split; [pose proof (exp_pos (d k)); nra |].
  transitivity (exp (d k) * (L * v k)); [| ring]. rewrite <- V, <- total_scale_l. apply total_ext. intros l Hl.
  rewrite <- S, <- !Rmult_assoc, <- !exp_plus by assumption. do 2 f_equal. unfold shifted. ring.
Qed.

Lemma shift_keeps_inconsistency n A d B : same n (shifted A d) B ->
  (forall i j k, (i < n)%nat -> (j < n)%nat -> (k < n)%nat -> triad B i j k = triad A i j k) /\
  (forall CI, has_CI n B CI <-> has_CI n A CI).
Proof.
  intros S. split; [| split].
  - intros. unfold triad. rewrite <- !S by assumption. unfold shifted. ring.
  - apply (shifted_CI n B (fun k => - d k)). intros k l Hk Hl. unfold shifted. rewrite <- S by assumption.
    unfold shifted. ring.
  - apply (shifted_CI n A d), S.
Qed.

(* Among the positions with a decidable property, if there are any, one has the greatest f. *)
Lemma best_among (Q : nat -> Prop) (f : nat -> R) n : (forall k, Q k \/ ~ Q k) ->
  (forall k, (k < n)%nat -> ~ Q k) \/ exists q, Q q /\ forall k, (k < n)%nat -> Q k -> f k <= f q.
Proof.
  intros D. induction n as [| n IH]; [left; lia |].
  assert (C : forall k, (k < S n)%nat -> k = n \/ (k < n)%nat) by lia.
  destruct IH as [N | (q & Hq & B)], (D n) as [Y | Y].
  - right. exists n. split; [exact Y |]. intros k [-> | Hk]%C Qk; [lra | destruct (N k Hk Qk)].
  - left. intros k [-> | Hk]%C; auto.
  - right. destruct (Rle_dec (f n) (f q)); [exists q | exists n]; (split; [assumption |]);
      intros k [-> | Hk]%C Qk; try specialize (B k Hk Qk); lra.
  - right. exists q. split; [exact Hq |]. intros k [-> | Hk]%C Qk; [contradiction | auto].
Qed.
