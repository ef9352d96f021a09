Lemma projection_tied n m : (m <= dimension n)%nat -> forall A, tie_space n 0 1 (projection n m A).
Proof.
  induction m; intros H A; [apply tie_space_zero |].
  eapply tie_space_linear with (B := basis_H n m); [apply (IHm ltac:(lia) A) | | reflexivity].
  apply tie_space_difference; [apply basis_tied | apply IHm]; lia.
Qed.

Lemma inner_projection n m X A : inner n X (projection n (S m) A) =
  inner n X (projection n m A)
  + inner n A (basis_H n m) / inner n (basis_H n m) (basis_H n m) * inner n X (basis_H n m).
Proof. apply inner_linear, same_refl. Qed.

Lemma projection_in_span n m X : (forall p, (p < m)%nat -> inner n X (basis_B n p) = 0) ->
  forall A, inner n X (projection n m A) = 0.
Proof.
  induction m; intros H A; [apply inner_zero, same_refl |].
  rewrite inner_projection. unfold basis_H at 4. rewrite inner_difference, !IHm, H by auto. ring.
Qed.

(* Gram-Schmidt: what the projection leaves of A is orthogonal to each B so far. *)
Lemma projection_orthogonal n m : forall A p, (p < m)%nat ->
  inner n (difference A (projection n m A)) (basis_B n p) = 0.
Proof.
  induction m; intros A; [lia |]. set (H := basis_H n m). set (X := difference A (projection n (S m) A)).
  assert (E : forall Y, inner n X Y =
                        inner n (difference A (projection n m A)) Y - inner n A H / inner n H H * inner n H Y).
  { intros Y. unfold X. rewrite !(inner_sym n _ Y), !inner_difference, inner_projection. fold H. ring. }
  assert (Earlier : forall p, (p < m)%nat -> inner n X (basis_B n p) = 0).
  { intros p Hp. rewrite E. unfold H at 4, basis_H. rewrite !IHm by exact Hp. ring. }
  assert (Last : inner n X H = 0).
  { destruct (Req_dec (inner n H H) 0) as [Z | ?]; [apply inner_zero, inner_definite, Z |].
    rewrite E, inner_sym, inner_difference, (projection_in_span n m H), (inner_sym n H A); [field; assumption |].
    apply IHm. }
  unfold H, basis_H in Last. rewrite inner_difference, (projection_in_span n m X Earlier) in Last.
  intros p Hp. destruct (Nat.eq_dec p m) as [-> | ?]; [lra | apply Earlier; lia].
Qed.

Lemma EQ_first_two_orthogonal n A T : (2 <= n)%nat -> tie_space n 0 1 T ->
  inner n (difference A (EQ_first_two n A)) T = 0.
Proof.
  intros H HT. destruct (basis_spans n T H HT) as [c S]. rewrite (same_inner n _ _ _ _ (same_refl n _) S).
  generalize (projection_orthogonal n (dimension n) A). fold (EQ_first_two n A). unfold combination.
  generalize (difference A (EQ_first_two n A)). intros X. induction (dimension n) as [| m IH]; intros O.
  - apply inner_zero, same_refl.
  - erewrite inner_linear by (simpl; apply same_refl). rewrite IH, O by auto. ring.
Qed.

(* The closed form of EQ shifts i and j to their mean. *)
Definition tie_moves (n : nat) (A : matrix) (i j k : nat) : R :=
  (delta k i - delta k j) * ((weight n A j - weight n A i) / 2).

Lemma tie_moves_total n A i j : (i < n)%nat -> (j < n)%nat -> total n (tie_moves n A i j) = 0.
Proof. intros. unfold tie_moves. rewrite total_scale_r, total_minus, !total_one by assumption. ring. Qed.

Lemma tie_moves_tie n A i j : additive n A -> (i < n)%nat -> (j < n)%nat -> i <> j ->
  tie_space n i j (shifted A (tie_moves n A i j)).
Proof.
  intros. split; [apply shifted_additive; assumption |].
  rewrite !row_sum_weight, !shifted_weight by auto using tie_moves_total. unfold tie_moves.
  rewrite !delta_same, !delta_other by auto. field.
Qed.

Lemma tie_moves_orthogonal n A i j B T : (i < n)%nat -> (j < n)%nat ->
  same n (shifted A (tie_moves n A i j)) B -> tie_space n i j T -> inner n (difference B A) T = 0.
Proof.
  intros Hi Hj S [HT E]. rewrite (inner_shifted n A _ B T S HT). unfold tie_moves.
  set (h := (weight n A j - weight n A i) / 2).
  rewrite (total_ext n _ (fun k => h * (delta k i * row_sum n T k - delta k j * row_sum n T k))) by (intros; ring).
  rewrite total_scale_l, total_minus, !total_delta, E by assumption. ring.
Qed.

(* Both are tied, and differ from A at right angles to the tie space. *)
Lemma EQ_first_two_closed n A : (2 <= n)%nat -> additive n A ->
  same n (EQ_first_two n A) (shifted A (tie_moves n A 0 1)).
Proof.
  intros H HA k l Hk Hl. set (B := shifted A _). set (D := difference (EQ_first_two n A) B).
  assert (T : tie_space n 0 1 D).
  { apply tie_space_difference; [apply projection_tied | apply tie_moves_tie]; auto; lia. }
  apply Rminus_diag_uniq, (inner_definite n D); [| exact Hk | exact Hl].
  pose proof (EQ_first_two_orthogonal n A D H T) as O.
  pose proof (tie_moves_orthogonal n A 0 1 B D ltac:(lia) H (same_refl n B) T) as Q.
  rewrite inner_sym, inner_difference in O, Q. unfold D at 2. rewrite inner_difference. lra.
Qed.

Lemma EQ_closed n A i j : additive n A -> (i < n)%nat -> (j < n)%nat -> i <> j ->
  same n (shifted A (tie_moves n A i j)) (EQ n A i j).
Proof.
  intros HA Hi Hj D k l Hk Hl. unfold EQ. set (a := Nat.min i j). set (b := Nat.max i j).
  assert (H : (a < b < n)%nat) by lia.
  assert (M : forall x, tie_moves n (permuted n a b A) 0 1 (to_front a b x) = tie_moves n A i j x).
  { intros x. unfold tie_moves. rewrite !permuted_weight by lia.
    fold (permutation a b x 0%nat) (permutation a b x 1%nat). rewrite !(permutation_symmetric a b x) by lia.
    unfold permutation. rewrite !(delta_sym _ x).
    assert (C : (a = i /\ b = j) \/ (a = j /\ b = i)) by lia.
    destruct (to_front_pair a b (proj1 H)) as [[-> ->] | [-> ->]], C as [[-> ->] | [-> ->]]; field. }
  rewrite permuted_entry, EQ_first_two_closed by (auto using to_front_range, permuted_additive; lia).
  unfold shifted. rewrite !M, permuted_entry, !to_front_twice by (auto using to_front_range; lia). reflexivity.
Qed.

Lemma EQ_weight n A i j k : additive n A -> (i < n)%nat -> (j < n)%nat -> i <> j -> (k < n)%nat ->
  weight n (EQ n A i j) k = weight n A k + tie_moves n A i j k.
Proof.
  intros HA Hi Hj D Hk. rewrite <- (same_weight n _ _ k (EQ_closed n A i j HA Hi Hj D) Hk).
  apply shifted_weight; auto using tie_moves_total.
Qed.

Lemma EQ_tied n A i j : additive n A -> (i < n)%nat -> (j < n)%nat -> i <> j -> tie_space n i j (EQ n A i j).
Proof.
  intros HA Hi Hj D. pose proof (EQ_closed n A i j HA Hi Hj D) as S.
  destruct (tie_moves_tie n A i j HA Hi Hj D) as [G T].
  split; [exact (same_additive n _ _ S G) | rewrite <- !(same_row_sum n _ _ _ S); assumption].
Qed.
