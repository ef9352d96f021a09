(* rsi-range, Section 2.2: the RSI of a pair lies between 0 and n - 1. *)
Theorem rsi_range : forall n M A i j,
  0 < M -> additive n A -> within n M A -> (i < n)%nat -> (j < n)%nat ->
  0 <= RSI n M A i j <= INR n - 1.
Proof.
  intros n M A i j HM HA W Hi Hj. split; [apply RSI_nonneg, HM |]. rewrite RSI_of_sums.
  pose proof (row_sum_range n M A i HA W Hi). pose proof (row_sum_range n M A j HA W Hj).
  apply (Rmult_le_reg_r (2 * M)); [lra |]. unfold Rdiv. rewrite Rmult_assoc, Rinv_l by lra. by_signs.
Qed.

Example rsi_range_premises : exists n M A i j,
  0 < M /\ additive n A /\ within n M A /\ (i < n)%nat /\ (j < n)%nat.
Proof. exists 4%nat, 9, example, 0%nat, 3%nat. on_example. Qed.

(* rsi-minimum, Section 2.2, a misprint: the minimum over i <= j is always 0. Over i < j it is 2/9 on the example. *)
Theorem rsi_minimum_misprinted :
  (forall n M A, 0 < M -> printed_least_RSI n M A = 0) /\ least_RSI 4 9 example = 2 / 9.
Proof.
  split; [| calculate]. intros n M A HM.
  assert (Z : forall j, minimum_to j (fun i => RSI n M A i j) = 0)
    by (intros; apply minimum_to_zero; auto using RSI_nonneg, RSI_diagonal).
  apply minimum_to_zero; [intros; rewrite Z; lra | apply Z].
Qed.

(* arsi-range, Section 2.2: ARSI lies between 0 and 1. Its greatest value is (n + 1)/(3(n - 1)). *)
Theorem arsi_range : forall n M A,
  (2 <= n)%nat -> 0 < M -> additive n A -> within n M A ->
  let greatest := (INR n + 1) / (3 * (INR n - 1)) in
  0 <= ARSI n M A <= greatest /\ greatest <= 1 /\ (greatest = 1 -> n = 2%nat) /\
  additive n (extreme M) /\ within n M (extreme M) /\ ARSI n M (extreme M) = greatest.
Proof.
  intros n M A H HM HA W greatest. pose proof (size_two n H). pose proof (ARSI_scale_pos n M H HM) as P.
  pose proof (gaps_range n M A HM HA W) as [Low High].
  assert (G : greatest * (3 * (INR n - 1)) = INR n + 1) by (unfold greatest; field; lra).
  split; [| split; [nra | split; [intros E; apply INR_eq; rewrite E in G; simpl; lra |]]].
  - rewrite ARSI_of_gaps by assumption. split; [apply Rmult_le_pos; lra |].
    eapply Rle_trans; [apply Rmult_le_compat_r; [lra | exact High] | right; unfold greatest; field; lra].
  - destruct (extreme_on_scale n M HM). do 2 (split; [assumption |]). apply extreme_ARSI; assumption.
Qed.

Example arsi_range_premises : exists n M A,
  (2 <= n)%nat /\ 0 < M /\ additive n A /\ within n M A.
Proof. exists 4%nat, 9, example. on_example. Qed.

(* theorem-5, Section 3.1: C, E, F and G lie in the tie space, span it and are independent.
   There are (n^2 - n - 2)/2 of them. *)
Theorem theorem_5 : forall n,
  (2 <= n)%nat ->
  (forall p, (p < dimension n)%nat -> tie_space n 0 1 (basis_B n p)) /\
  (forall A, tie_space n 0 1 A -> exists c, same n A (combination n c)) /\
  (forall c, same n (combination n c) zero_matrix -> forall p, (p < dimension n)%nat -> c p = 0) /\
  (2 * dimension n = n * n - n - 2)%nat.
Proof.
  intros n H. split; [apply basis_tied | split; [intros A; apply basis_spans, H | split]].
  - intros c Z p. apply basis_independent, Z.
  - apply dimension_twice, H.
Qed.

Example theorem_5_premises : exists n,
  (2 <= n)%nat.
Proof. exists 4%nat. lia. Qed.

(* example-basis, Section 3.1: for n = 4, the bases B and H and their inner products are as printed. *)
Theorem example_basis :
  let H := basis_H 4 in let B := basis_B 4 in
  dimension 4 = 5%nat /\
  (forall p, (p < 5)%nat -> same 4 (B p) (printed_B p) /\ same 4 (H p) (printed_H p)) /\
  map (fun '(h, b) => inner 4 (H h) (B b))
      [(0, 1); (0, 2); (1, 2); (0, 3); (1, 3); (2, 3); (0, 4); (1, 4); (2, 4); (3, 4)]%nat
    = [0; 0; 4; 0; 4; 2/5; 0; -4; -2/5; -1/3] /\
  map (fun h => inner 4 (H h) (H h)) [1; 2; 3]%nat = [10; 12/5; 7/3].
Proof.
  assert (T : forall p, (p < 5)%nat -> same 4 (basis_H 4 p) (printed_H p)).
  { apply gram_schmidt_table. refine (each_position _ _ _); each_case; calculate. }
  split; [reflexivity | split; [| cbn [map]; split]].
  - intros p Hp. split; [| auto]. revert p Hp. refine (each_position _ _ _); each_case; calculate.
  - repeat (apply f_equal2; [erewrite same_inner; [| apply T; lia | apply same_refl]; calculate |]). reflexivity.
  - repeat (apply f_equal2; [erewrite same_inner; [| apply T; lia ..]; calculate |]). reflexivity.
Qed.

(* permutation-isometry, Section 3.1: permuting rows or columns keeps distances, and P is its own transpose
   and inverse. *)
Theorem permutation_isometry : forall n i j A B,
  (i < j < n)%nat ->
  let P := permutation i j in
  distance n (times n P A) (times n P B) = distance n A B /\
  distance n (times n A P) (times n B P) = distance n A B /\
  same n P (fun k l => P l k) /\ same n (times n P P) identity_matrix.
Proof.
  intros n i j A B H. repeat split; auto using rows_keep_distance, columns_keep_distance; intros k l Hk Hl.
  - apply permutation_symmetric, H.
  - rewrite permutes_rows by assumption. unfold permutation. rewrite to_front_twice by lia. reflexivity.
Qed.

Example permutation_isometry_premises : exists n i j,
  (i < j < n)%nat.
Proof. exists 4%nat, 1%nat, 3%nat. lia. Qed.

(* permutation-formula, Section 3.1, a misprint: for n = 3, the second row of the printed P_23 has two ones. *)
Theorem permutation_formula_misprinted :
  row_sum 3 (printed_permutation 1 2) 1 = 2.
Proof. calculate. Qed.

(* theorem-9, Section 3.1: EQ leaves the other row sums alone, and gives i and j their mean. *)
Theorem theorem_9 : forall n A i j,
  additive n A -> (i < n)%nat -> (j < n)%nat -> i <> j ->
  (forall k, (k < n)%nat -> k <> i -> k <> j -> row_sum n (EQ n A i j) k = row_sum n A k) /\
  row_sum n (EQ n A i j) i = (row_sum n A i + row_sum n A j) / 2 /\
  row_sum n (EQ n A i j) j = (row_sum n A i + row_sum n A j) / 2.
Proof.
  intros. repeat split; intros; rewrite !row_sum_weight, EQ_weight by assumption; unfold tie_moves;
    rewrite ?delta_same, !delta_other by auto; field.
Qed.

Example theorem_9_premises : exists n A i j,
  additive n A /\ (i < n)%nat /\ (j < n)%nat /\ i <> j.
Proof. exists 4%nat, example, 0%nat, 3%nat. on_example. Qed.

(* EQ has a closed form, which is the default in exactpc: it adds d_k - d_l to each entry. *)
Theorem closed_form : forall n A i j,
  additive n A -> (i < n)%nat -> (j < n)%nat -> i <> j ->
  same n (EQ n A i j) (shifted A (fun k => (delta k i - delta k j) * ((weight n A j - weight n A i) / 2))).
Proof. intros. apply same_sym, EQ_closed; assumption. Qed.

Example closed_form_premises : exists n A i j,
  additive n A /\ (i < n)%nat /\ (j < n)%nat /\ i <> j.
Proof. exists 4%nat, example, 0%nat, 3%nat. on_example. Qed.

(* EQ is the nearest matrix in which i and j tie, and no other is as near. *)
Theorem nearest_tie : forall n A i j T,
  additive n A -> (i < n)%nat -> (j < n)%nat -> i <> j -> tie_space n i j T ->
  tie_space n i j (EQ n A i j) /\ distance n A (EQ n A i j) <= distance n A T /\
  (distance n A T = distance n A (EQ n A i j) -> same n T (EQ n A i j)).
Proof.
  intros. split; [apply EQ_tied; assumption |]. apply nearest_by_angle. right. symmetry.
  apply (tie_moves_orthogonal n A i j); auto using EQ_closed, tie_space_difference, EQ_tied.
Qed.

Example nearest_tie_premises : exists n A i j T,
  additive n A /\ (i < n)%nat /\ (j < n)%nat /\ i <> j /\ tie_space n i j T.
Proof. exists 4%nat, example, 0%nat, 3%nat, printed_bubble. on_example. Qed.

(* example-greedy, Section 3.2.1: the matrices, the weights and the final nudge are as printed. *)
Theorem example_greedy :
  (same 4 (permuted 4 0 3 example) A2 /\ same 4 (EQ 4 A2 0 1) A3 /\ same 4 (permuted 4 0 3 A3) A4) /\
  (same 4 (permuted 4 1 3 A4) A5 /\ same 4 (EQ 4 A5 0 1) A6 /\ same 4 (permuted 4 1 3 A6) A7) /\
  (same 4 (permuted 4 2 3 A7) A8 /\ same 4 (EQ 4 A8 0 1) A9 /\ same 4 (permuted 4 2 3 A9) A10) /\
  weights 4 example = [3; 2; 1; -6] /\ weights 4 A4 = [-1.5; 2; 1; -1.5] /\
  weights 4 A7 = [-1.5; 0.25; 1; 0.25] /\ weights 4 A10 = [-1.5; 0.25; 0.625; 0.625] /\
  weights 4 (nudged A10 3 2 0.1) = [-1.5; 0.25; 0.6; 0.65] /\
  promotes greedy 4 3 example [0; 1; 2]%nat A10.
Proof. do 8 (split; [calculate |]). exact greedy_on_example. Qed.

(* greedy-steps, Section 3.2.1: greedy takes at most n - 1 steps, and it can go on until p leads. *)
Theorem greedy_steps : forall n p A rivals B,
  additive n A -> (p < n)%nat -> steps greedy n p A rivals B ->
  (length rivals <= n - 1)%nat /\ (leads n B p \/ exists q, greedy n B p q).
Proof.
  intros n p A rivals B HA Hp H. split; [| apply rival_or_leads; auto].
  apply INR_le, Rle_trans with (number_ahead n A p); [| apply number_ahead_range, Hp].
  apply (steps_bounded greedy n p A rivals B); auto using both_pick_ahead.
Qed.

Example greedy_steps_premises : exists n p A rivals B,
  additive n A /\ (p < n)%nat /\ steps greedy n p A rivals B.
Proof. exists 4%nat, 3%nat, example, [0; 1; 2]%nat, A10. on_example. Qed.

(* Both loops end with p in the lead, on every matrix. So no theorem about their steps is empty at any size. *)
Theorem loops_end : forall next n p A,
  (next = greedy \/ next = bubble) -> additive n A -> (p < n)%nat ->
  exists rivals B, promotes next n p A rivals B.
Proof. intros. apply loop_ends; assumption. Qed.

Example loops_end_premises : exists next n p A,
  (next = greedy \/ next = bubble) /\ additive n A /\ (p < n)%nat.
Proof. exists greedy, 4%nat, 3%nat, example. on_example. Qed.

(* greedy-reverses, Section 3.2.2: greedy may reverse the ranking of the others. *)
Theorem greedy_reverses : exists rivals B,
  promotes greedy 4 3 example rivals B /\
  weight 4 example 2 < weight 4 example 1 < weight 4 example 0 /\ weight 4 B 0 < weight 4 B 1 < weight 4 B 2.
Proof. exists [0; 1; 2]%nat, A10. split; [exact greedy_on_example | calculate]. Qed.

(* example-bubble, Section 3.2.2: the matrix and the weights are as printed. *)
Theorem example_bubble :
  promotes bubble 4 3 example [2; 1; 0]%nat printed_bubble /\ weights 4 printed_bubble = [1.375; -0.25; -2.5; 1.375].
Proof. split; [exact bubble_on_example | calculate]. Qed.

(* bubble-pseudocode, Section 3.2.2, a misprint: the listing takes the best alternative as its first rival,
   and then ends elsewhere than the example. *)
Theorem bubble_pseudocode_misprinted : exists B C,
  steps greedy 4 3 example [0%nat] B /\ promotes bubble 4 3 B [2; 1]%nat C /\
  weights 4 C = [-1.5; 0.875; -0.25; 0.875] /\ C 0%nat 1%nat <> printed_bubble 0%nat 1%nat.
Proof.
  pose (middle := of_rows [[0; -3.5; -1.25; -1.25]; [3.5; 0; 2.25; 2.25]; [1.25; -2.25; 0; 0]; [1.25; -2.25; 0; 0]]).
  pose (C := of_rows [[0; -2.375; -1.25; -2.375]; [2.375; 0; 1.125; 0];
                      [1.25; -1.125; 0; -1.125]; [2.375; 0; 1.125; 0]]).
  exists A4, C. split; [through [A4] | split; [split; [through [middle; C] |] |]; calculate].
Qed.

(* bubble-order, Section 3.2.2: bubble keeps a strict order between any two others. *)
Theorem bubble_order : forall n p A rivals B a b,
  additive n A -> (p < n)%nat -> steps bubble n p A rivals B ->
  (a < n)%nat -> (b < n)%nat -> a <> p -> b <> p -> weight n A a < weight n A b ->
  weight n B a < weight n B b.
Proof. intros. apply (bubble_keeps_order n p A rivals); assumption. Qed.

Example bubble_order_premises : exists n p A rivals B a b,
  additive n A /\ (p < n)%nat /\ steps bubble n p A rivals B /\
  (a < n)%nat /\ (b < n)%nat /\ a <> p /\ b <> p /\ weight n A a < weight n A b.
Proof. exists 4%nat, 3%nat, example, [2; 1; 0]%nat, printed_bubble, 1%nat, 0%nat. on_example. Qed.

(* It can split a tie. *)
Theorem bubble_order_splits_a_tie : exists A rivals B,
  additive 3 A /\ promotes bubble 3 2 A rivals B /\ weight 3 A 0 = weight 3 A 1 /\ weight 3 B 1 < weight 3 B 0.
Proof.
  pose (B := of_rows [[0; 1/4; 0]; [-1/4; 0; -1/4]; [0; 1/4; 0]]).
  exists (of_rows [[0; 0; 1]; [0; 0; 1]; [-1; -1; 0]]), [1; 0]%nat, B.
  split; [| split; [split; [through [of_rows [[0; 1/2; 1/2]; [-1/2; 0; 0]; [-1/2; 0; 0]]; B] |] |]]; calculate.
Qed.

(* bubble-lbr-steps, Section 4, false: bubble always takes n - 1 steps to promote one who is last alone. *)
Theorem bubble_lbr_steps_refuted : forall n p A rivals B,
  additive n A -> (p < n)%nat -> (forall k, (k < n)%nat -> k <> p -> weight n A p < weight n A k) ->
  promotes bubble n p A rivals B ->
  length rivals = (n - 1)%nat.
Proof.
  intros n p A rivals B HA Hp Last H. apply INR_eq.
  rewrite (bubble_counts n p A rivals B Hp H HA), <- (all_but_one n p Hp). apply total_ext. intros k Hk.
  unfold is_ahead, delta. destruct (Nat.eqb_spec k p) as [-> | D%(Last k Hk)], (Rlt_dec _ _); lra.
Qed.

Example bubble_lbr_steps_refuted_premises : exists n p A rivals B,
  additive n A /\ (p < n)%nat /\ (forall k, (k < n)%nat -> k <> p -> weight n A p < weight n A k) /\
  promotes bubble n p A rivals B.
Proof.
  exists 4%nat, 3%nat, example, [2; 1; 0]%nat, printed_bubble.
  split; [exact example_additive | split; [lia | split; [| exact bubble_on_example]]].
  refine (each_position _ _ _); each_case; evaluate; (lra || lia).
Qed.

(* inconsistency-kept, Section 4: both algorithms keep every triad, and CI. *)
Theorem inconsistency_kept : forall next n p A rivals B,
  (next = greedy \/ next = bubble) -> additive n A -> (p < n)%nat -> steps next n p A rivals B ->
  (forall i j k, (i < n)%nat -> (j < n)%nat -> (k < n)%nat -> triad B i j k = triad A i j k) /\
  (forall CI, has_CI n B CI <-> has_CI n A CI).
Proof.
  intros next n p A rivals B N%both_pick_ahead HA Hp H.
  destruct (steps_shift next n p A rivals B N Hp H HA) as (d & _ & S). exact (shift_keeps_inconsistency n A d B S).
Qed.

Example inconsistency_kept_premises : exists next n p A rivals B,
  (next = greedy \/ next = bubble) /\ additive n A /\ (p < n)%nat /\ steps next n p A rivals B.
Proof. exists greedy, 4%nat, 3%nat, example, [0; 1; 2]%nat, A10. on_example. Qed.

(* That matrix has a CI, which is 0 as it is consistent. *)
Example inconsistency_kept_has_CI : has_CI 4 example 0.
Proof.
  apply (shifted_CI 4 zero_matrix (weight 4 example)); [calculate |]. exists 4, (fun _ => 1).
  split; [calculate | intros k _]. unfold zero_matrix. rewrite exp_0. calculate.
Qed.

(* distance-grows, Section 4: each step of either algorithm moves farther from the input. *)
Theorem distance_grows : forall next n p A rivals B q,
  (next = greedy \/ next = bubble) -> additive n A -> (p < n)%nat -> steps next n p A rivals B -> next n B p q ->
  distance n A B < distance n A (EQ n B p q).
Proof. intros. apply (step_moves_away next n p A rivals); auto using both_pick_ahead. Qed.

Example distance_grows_premises : exists next n p A rivals B q,
  (next = greedy \/ next = bubble) /\ additive n A /\ (p < n)%nat /\ steps next n p A rivals B /\ next n B p q.
Proof.
  exists greedy, 4%nat, 3%nat, example, [0%nat], A4, 1%nat.
  split; [auto | split; [exact example_additive | split; [lia | split; [through [A4] | calculate]]]].
Qed.

(* arsi-falls, Section 4: with M fixed, ARSI falls with each step of either algorithm. *)
Theorem arsi_falls : forall next n p M A rivals B q,
  (next = greedy \/ next = bubble) -> 0 < M -> additive n A -> (p < n)%nat ->
  steps next n p A rivals B -> next n B p q ->
  ARSI n M (EQ n B p q) < ARSI n M B.
Proof.
  intros next n p M A rivals B q N%both_pick_ahead HM HA Hp H Q%N.
  destruct (steps_shift next n p A rivals B N Hp H HA) as (d & _ & S).
  assert (Size : (2 <= n)%nat) by (destruct Q, (Nat.eq_dec p q) as [-> | ?]; [lra | lia]).
  rewrite !ARSI_of_gaps by assumption. apply Rmult_lt_compat_r; [apply ARSI_scale_pos; assumption |].
  apply step_narrows_gaps; eauto using same_additive, shifted_additive.
Qed.

Example arsi_falls_premises : exists next n p M A rivals B q,
  (next = greedy \/ next = bubble) /\ 0 < M /\ additive n A /\ (p < n)%nat /\
  steps next n p A rivals B /\ next n B p q.
Proof.
  exists bubble, 4%nat, 3%nat, 9, example, [], example, 2%nat.
  split; [auto | split; [lra | split; [exact example_additive | split; [lia | split; [constructor | calculate]]]]].
Qed.

(* scale-kept, Section 5, false: EQ can take an entry out of [-M, M]. *)
Theorem scale_kept_refuted : exists A,
  additive 3 A /\ within 3 1 A /\ EQ 3 A 0 1 1%nat 2%nat = 7 / 6.
Proof.
  exists (of_rows [[0; 1; 0]; [-1; 0; 1]; [0; -1; 0]]). do 2 (split; [calculate |]).
  rewrite <- EQ_closed; calculate.
Qed.

(* minimal-change, Section 1, false: on the paper's example, a nearer matrix than either result has p in the lead. *)
Theorem minimal_change_refuted : exists by_greedy G by_bubble B C,
  promotes greedy 4 3 example by_greedy G /\ promotes bubble 4 3 example by_bubble B /\
  additive 4 C /\ leads 4 C 3 /\
  distance 4 example C = sqrt 400 /\ distance 4 example G = sqrt (2155 / 4) /\ distance 4 example B = sqrt (2379 / 4).
Proof.
  exists [0; 1; 2]%nat, A10, [2; 1; 0]%nat, printed_bubble, zero_matrix.
  split; [exact greedy_on_example | split; [exact bubble_on_example | calculate]].
Qed.

(* optimal has a result on every matrix. It is the nearest in which p leads by the margin, and no other is as near. *)
Theorem nearest_promotion : forall n A p margin,
  additive n A -> (p < n)%nat ->
  (exists B, optimal n A p margin B) /\
  forall B, optimal n A p margin B ->
    additive n B /\ leads_by n B p margin /\
    forall C, additive n C -> leads_by n C p margin ->
      distance n A B <= distance n A C /\ (distance n A C = distance n A B -> same n C B).
Proof.
  intros n A p margin HA Hp. split; [apply pool_fills |].
  intros B (HB & L & Angle)%(optimal_angle n A p margin B HA Hp). auto using nearest_by_angle.
Qed.

Example nearest_promotion_premises : exists n A p,
  additive n A /\ (p < n)%nat.
Proof. exists 4%nat, example, 3%nat. on_example. Qed.
