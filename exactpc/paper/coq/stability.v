Ltac by_signs := unfold Rabs; repeat destruct (Rcase_abs _); lra.

Lemma RSI_of_sums n M A i j : RSI n M A i j = Rabs (row_sum n A i - row_sum n A j) / (2 * M).
Proof. unfold RSI. rewrite total_minus. reflexivity. Qed.

Lemma RSI_nonneg n M A i j : 0 < M -> 0 <= RSI n M A i j.
Proof. intros. apply Rmult_le_pos; [apply Rabs_pos | apply Rlt_le, Rinv_0_lt_compat; lra]. Qed.

Lemma RSI_diagonal n M A i : RSI n M A i i = 0.
Proof. rewrite RSI_of_sums, Rminus_diag_eq, Rabs_R0 by reflexivity. apply Rmult_0_l. Qed.

Lemma row_sum_range n M A i : additive n A -> within n M A -> (i < n)%nat ->
  - M * (INR n - 1) <= row_sum n A i <= M * (INR n - 1).
Proof.
  intros HA W Hi. replace (INR n - 1) with (total n (fun k => 1 - delta k i))
    by (rewrite total_minus, total_const, total_one by exact Hi; ring).
  rewrite <- !total_scale_l. pose proof (additive_diagonal n A i HA Hi).
  split; apply total_le; intros k Hk; specialize (W i k Hi Hk); unfold delta; by_positions; subst; lra.
Qed.

Lemma minimum_to_zero m f : (forall k, 0 <= f k) -> f m = 0 -> minimum_to m f = 0.
Proof.
  intros H Z. assert (P : forall k, 0 <= minimum_to k f) by (induction k; simpl; auto using Rmin_glb).
  destruct m; simpl; [exact Z |]. rewrite Z. apply Rmin_right, P.
Qed.

(* The gaps between the row sums, each counted in both orders. *)
Definition gaps (n : nat) (A : matrix) : R :=
  total n (fun i => total n (fun j => Rabs (row_sum n A i - row_sum n A j))).

Lemma total_triangle n (f : nat -> nat -> R) : (forall i j, f i j = f j i) -> (forall i, f i i = 0) ->
  total n (fun j => total (S j) (fun i => f i j)) = total n (fun i => total n (fun j => f i j)) / 2.
Proof.
  intros S Z. induction n; [simpl; lra |]. cbn [total] in *. rewrite IHn, total_plus, Z.
  rewrite (total_ext n (fun j => f n j) (fun i => f i n)) by auto. lra.
Qed.

Lemma ARSI_of_gaps n M A : (2 <= n)%nat -> 0 < M -> ARSI n M A = gaps n A / (2 * M * INR n * (INR n - 1) ^ 2).
Proof.
  intros H%size_two HM. unfold ARSI. rewrite (total_triangle n (RSI n M A)).
  - replace (total n _) with (gaps n A / (2 * M)); [field; lra |].
    unfold gaps. do 2 (rewrite <- total_div; apply total_ext; intros). symmetry. apply RSI_of_sums.
  - intros. rewrite !RSI_of_sums, Rabs_minus_sym. reflexivity.
  - apply RSI_diagonal.
Qed.

Lemma ARSI_scale_pos n M : (2 <= n)%nat -> 0 < M -> 0 < / (2 * M * INR n * (INR n - 1) ^ 2).
Proof. intros H%size_two HM. apply Rinv_0_lt_compat. repeat apply Rmult_lt_0_compat; lra. Qed.

Definition sign_of (x : R) : R := if Rlt_dec 0 x then 1 else if Rlt_dec x 0 then -1 else 0.

Ltac by_order := unfold sign_of, Rabs; repeat (destruct (Rlt_dec _ _); try lra); repeat destruct (Rcase_abs _); lra.

(* How many are behind i, less how many are ahead. *)
Definition standing (n : nat) (r : nat -> R) (i : nat) : R := total n (fun j => sign_of (r i - r j)).

Lemma signed_gaps n r f : total n (fun i => total n (fun j => (f i - f j) * sign_of (r i - r j))) =
  2 * total n (fun i => f i * standing n r i).
Proof. apply (inner_shift n f (fun i j => sign_of (r i - r j))). intros i j _ _. by_order. Qed.

(* Each three positions add at most 1 to the sum of the squares, and nothing if they are all the same. *)
Lemma standing_squares n r : 3 * total n (fun i => standing n r i * standing n r i) <= INR n ^ 3 - INR n.
Proof.
  set (t i j k := sign_of (r i - r j) * sign_of (r i - r k)).
  set (all (f : nat -> nat -> nat -> R) := total n (fun i => total n (fun j => total n (fun k => f i j k)))).
  assert (Turn : forall f, all (fun i j k => f j k i) = all f).
  { intros f. unfold all. rewrite total_exchange. apply total_ext. intros. apply total_exchange. }
  replace (total n _) with (all t).
  2: { apply total_ext. intros. unfold standing. rewrite <- total_scale_r. apply total_ext. intros. apply total_scale_l. }
  replace (INR n ^ 3 - INR n) with (all (fun i j k => 1 - delta j i * delta k i)).
  2: { unfold all. rewrite (total_ext n _ (fun _ => INR n * INR n - 1)); [rewrite total_const; ring |]. intros i Hi.
       rewrite (total_ext n _ (fun j => INR n - delta j i)); [rewrite total_minus, total_const, total_one; auto |].
       intros. rewrite total_minus, total_const, total_scale_l, total_one by exact Hi. ring. }
  apply Rle_trans with (all t + all (fun i j k => t j k i) + all (fun i j k => t k i j)).
  { rewrite (Turn (fun i j k => t j k i)), (Turn t). lra. }
  unfold all. do 3 (rewrite <- !total_plus; apply total_le; intros ? _). unfold t, delta.
  by_positions; subst; by_order.
Qed.

Lemma gaps_range n M A : 0 < M -> additive n A -> within n M A -> 0 <= gaps n A <= 2 * M * (INR n ^ 3 - INR n) / 3.
Proof.
  intros HM HA W. split; [do 2 (apply total_nonneg; intros); apply Rabs_pos |].
  set (r := row_sum n A). set (c := standing n r).
  assert (Order : forall i j, r i <= r j -> c i <= c j) by (intros; apply total_le; intros; by_order).
  assert (E : gaps n A = inner n (fun i j => c i - c j) A).
  { transitivity (total n (fun i => total n (fun j => (r i - r j) * sign_of (r i - r j)))).
    - do 2 (apply total_ext; intros). fold r. by_order.
    - rewrite signed_gaps, inner_shift by exact HA. f_equal. apply total_ext. intros. apply Rmult_comm. }
  apply Rle_trans with (M * total n (fun i => total n (fun j => (c i - c j) * sign_of (r i - r j)))).
  - rewrite E. unfold inner. rewrite <- total_scale_l. apply total_le. intros i Hi.
    rewrite <- total_scale_l. apply total_le. intros j Hj. specialize (W i j Hi Hj).
    pose proof (Order i j) as Up. pose proof (Order j i) as Down. unfold sign_of.
    repeat destruct (Rlt_dec _ _); try specialize (Up ltac:(lra)); try specialize (Down ltac:(lra)); nra.
  - rewrite signed_gaps. pose proof (standing_squares n r). unfold c. nra.
Qed.

Lemma extreme_on_scale n M : 0 < M -> additive n (extreme M) /\ within n M (extreme M).
Proof. split; intros k l _ _; unfold extreme; by_positions; lra. Qed.

Lemma extreme_row_sum n M i : (i < n)%nat -> row_sum n (extreme M) i = M * (INR n - 1 - 2 * INR i).
Proof.
  unfold row_sum. induction 1 as [| m H IH]; cbn [total]; rewrite S_INR.
  - rewrite (total_ext i _ (fun _ => - M)), total_const; intros; unfold extreme; by_positions; ring.
  - rewrite IH. unfold extreme. by_positions. ring.
Qed.

Lemma extreme_RSI n M i j : 0 < M -> (i <= j < n)%nat -> RSI n M (extreme M) i j = INR j - INR i.
Proof.
  intros HM H. pose proof (le_INR i j (proj1 H)). rewrite RSI_of_sums, !extreme_row_sum by lia.
  rewrite Rabs_pos_eq by nra. field. lra.
Qed.

Lemma extreme_ARSI n M : (2 <= n)%nat -> 0 < M -> ARSI n M (extreme M) = (INR n + 1) / (3 * (INR n - 1)).
Proof.
  intros H%size_two HM. unfold ARSI.
  assert (Linear : forall m, total m INR = INR m * (INR m - 1) / 2)
    by (induction m; [simpl | cbn [total]; rewrite IHm, S_INR]; field).
  assert (Square : forall m, total m (fun j => INR j * (INR j + 1) / 2) = (INR m ^ 3 - INR m) / 6)
    by (induction m; [simpl | cbn [total]; rewrite IHm, S_INR]; field).
  rewrite (total_ext n _ (fun j => INR j * (INR j + 1) / 2)); [rewrite Square; field; lra |]. intros j Hj.
  rewrite (total_ext _ _ (fun i => INR j - INR i)) by (intros; apply extreme_RSI; [exact HM | lia]).
  rewrite total_minus, total_const, Linear, S_INR. field.
Qed.

(* The gap of p and q closes, and no third alternative's two gaps to them grow in sum. *)
Lemma step_narrows_gaps n A p q : additive n A -> (p < n)%nat -> ahead n A p q -> gaps n (EQ n A p q) < gaps n A.
Proof.
  intros HA Hp Q. destruct (step_weights n A p q _ HA Hp Q (same_refl n _)) as (_ & Wp & Wq & Wk).
  destruct Q as [Hq Q]. assert (D : p <> q) by (intros ->; lra). set (B := EQ n A p q) in *.
  assert (G : forall X, gaps n X = INR n * total n (fun i => total n (fun j => Rabs (weight n X i - weight n X j)))).
  { intros X. do 2 (rewrite <- total_scale_l; apply total_ext; intros).
    rewrite !row_sum_weight, <- Rmult_minus_distr_l, Rabs_mult, (Rabs_pos_eq (INR n)) by auto using pos_INR.
    reflexivity. }
  assert (Change : forall f : R -> R, total n (fun k => f (weight n B k)) =
            total n (fun k => f (weight n A k)) + (2 * f (weight n B p) - f (weight n A p) - f (weight n A q))).
  { intros f. rewrite (total_ext n _ (fun k => f (weight n A k) + delta k p * (f (weight n B p) - f (weight n A p))
                                               + delta k q * (f (weight n B p) - f (weight n A q)))).
    - rewrite !total_plus, !total_scale_r, !total_one by assumption. ring.
    - intros k Hk. unfold delta. by_positions; try subst k; [| rewrite Wq | rewrite Wk by assumption]; ring. }
  rewrite !G. apply Rmult_lt_compat_l; [exact (size_pos n p Hp) |].
  apply Rlt_le_trans with (total n (fun i => total n (fun j => Rabs (weight n B i - weight n A j)))).
  - apply (total_lt n _ _ p); [intros i _ | exact Hp |];
      rewrite (Change (fun x => Rabs (weight n B _ - x))), Wp; by_signs.
  - rewrite total_exchange, (total_exchange n n (fun i j => Rabs (weight n A i - weight n A j))).
    apply total_le. intros j _. rewrite (Change (fun x => Rabs (x - weight n A j))), Wp. by_signs.
Qed.
