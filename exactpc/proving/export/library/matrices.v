(* More on sums, and on eigenpairs. *)

Lemma total_add {n f g a b} : total n f = a -> total n g = b -> total n (fun i => f i + g i) = a + b.
Proof. rewrite total_plus. congruence. Qed.

Lemma total_pull {n f g c} : (forall i, (i < n)%nat -> f i * c = g i) -> total n f * c = total n g.
Proof. rewrite <- total_scale_r. apply total_ext. Qed.

Lemma total_below {n k f} : (k < n)%nat -> total k f = total n (fun i => if_else (i < k)%nat (f i) 0).
Proof.
  intros H. apply Nat.lt_le_incl in H. induction H; simpl.
  - apply total_ext. intros i Hi. now rewrite if_true.
  - rewrite if_false by lia. lra.
Qed.

Lemma total_indicator {n k} : (k < n)%nat -> total n (fun i => if_else (k = i) 1 0) = 1.
Proof. intros H. rewrite (total_single n _ k H); [now apply if_true | intros; apply if_false; auto]. Qed.

Lemma total_pairs n (f : nat -> nat -> R) : every n (fun i => every n (fun j => f i j = f j i)) ->
  total n (fun j => total j (fun i => f i j)) =
  (total n (fun i => total n (fun j => f i j)) - total n (fun i => f i i)) / 2.
Proof.
  unfold every. induction n; intros H; simpl; [lra |].
  rewrite IHn, total_plus, (total_ext n (fun j => f n j) (fun i => f i n)) by auto. lra.
Qed.

Lemma total_triples n (f : nat -> nat -> nat -> R) :
  every n (fun i => every n (fun j => every n (fun k => f i j k = f j i k))) ->
  every n (fun i => every n (fun j => every n (fun k => f i j k = f i k j))) ->
  total n (fun k => total k (fun j => total j (fun i => f i j k))) =
  (total n (fun i => total n (fun j => total n (fun k => f i j k)))
   - 3 * total n (fun i => total n (fun j => f i i j)) + 2 * total n (fun i => f i i i)) / 6.
Proof.
  unfold every. induction n; intros H G; simpl; [lra |].
  rewrite IHn, (total_pairs n (fun i j => f i j n)) by (unfold every; auto).
  rewrite (total_ext n (fun i => total n (fun j => total n (fun k => f i j k) + f i j n) + (total n (fun k => f i n k) + f i n n))
    (fun i => total n (fun j => total n (fun k => f i j k)) + 2 * total n (fun j => f i j n) + f i n n)).
  2: { intros i Hi. rewrite total_plus, (total_ext n (fun k => f i n k) (fun j => f i j n)) by auto. ring. }
  rewrite !total_plus, total_scale_l.
  rewrite (total_ext n (fun j => total n (fun k => f n j k)) (fun i => total n (fun j => f i j n))).
  2: { intros i Hi. apply total_ext. intros j Hj. rewrite H, G; auto. }
  rewrite (total_ext n (fun j => f n j n) (fun i => f i n n)) by auto.
  rewrite (total_ext n (fun k => f n n k) (fun i => f i n n)) by (intros; rewrite G, H; auto). lra.
Qed.

Lemma guarded_zero {P : Prop} {x} : (P -> x = 0) -> if_else P x 0 = 0.
Proof. by_conditions; tauto. Qed.

Lemma guarded_sign a {P : Prop} {x} : (P -> signed a x) -> 0 <= if_else P x 0.
Proof. intros H. destruct (if_cases P x 0) as [[T ->] | [_ ->]]; [specialize (H T); destruct a; simpl in H |]; lra. Qed.

(* x is not negative, and is positive wherever the count c is. *)
Definition covers (c x : R) : Prop := 0 <= x /\ (c <= 0 \/ 0 < x).

Lemma guarded_covers {P : Prop} {x} : (P -> 0 < x) -> covers (if_else P 1 0) (if_else P x 0).
Proof. intros H. unfold covers. by_conditions; [assert (0 < x) by tauto |]; lra. Qed.

Lemma total_covers {n c f} : every n (fun i => covers (c i) (f i)) -> covers (total n c) (total n f).
Proof.
  unfold every, covers. induction n; intros H; simpl; [lra |].
  generalize (H n (le_n _)) (IHn (fun i Hi => H i (le_S _ _ Hi))). lra.
Qed.

Lemma product_exp {n f} : every n (fun i => 0 < f i) -> product n f = exp (total n (fun i => ln (f i))).
Proof.
  unfold every. induction n; intros H; simpl; [now rewrite exp_0 | rewrite exp_plus, exp_ln, IHn; auto].
Qed.

Lemma product_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> product n f = product n g.
Proof. induction n; intros H; simpl; [reflexivity | rewrite IHn, H; auto]. Qed.

Lemma logarithms_additive {n M} : multiplicative n M -> additive n (logarithms M).
Proof. intros H i j Hi Hj. unfold logarithms. destruct (H i j Hi Hj) as [P ->]. now apply ln_Rinv. Qed.

Lemma ratio_entry {n M i j} : multiplicative n M -> (i < n)%nat -> (j < n)%nat -> M i j = exp (logarithms M i j).
Proof. intros H Hi Hj. symmetry. apply exp_ln, H; assumption. Qed.

Lemma eigenpair_ratios {n M L v} : multiplicative n M -> eigenpair n M L v -> eigenpair n (ratios (logarithms M)) L v.
Proof.
  intros H (P & S & E). repeat split; auto. intros i Hi. rewrite <- (E i Hi).
  apply total_ext. intros j Hj. now rewrite (ratio_entry H Hi Hj).
Qed.

Lemma eigenvalue_positive {n A L v} : eigenpair n (ratios A) L v -> (0 < n)%nat -> 0 < L.
Proof.
  intros (P & _ & E) H. apply (Rmult_lt_reg_r (v 0%nat)); [auto |]. rewrite Rmult_0_l, <- (E _ H).
  apply total_pos; [exact H |]. intros j Hj. apply Rmult_lt_0_compat; [apply exp_pos | auto].
Qed.

Lemma eigenpair_rows {n A L v} : eigenpair n (ratios A) L v ->
  every n (fun i => total n (fun j => exp (A i j) * v j) / v i = L).
Proof. intros (P & _ & E) i Hi. specialize (P i Hi). unfold ratios in E. rewrite (E i Hi). field. lra. Qed.

Lemma top_position n (f : nat -> R) : (0 < n)%nat -> some n (fun i => every n (fun j => f j <= f i)).
Proof.
  intros H. pose (values := each n (fun i => [f i])).
  assert (B : forall j, (j < n)%nat -> In (f j) values) by (intros j Hj; apply (each_in j Hj); now left).
  refine (each_from _ (largest_attained (B _ H))). intros i E j Hj. rewrite (only_from E). apply largest_bound. auto.
Qed.

(* Collatz and Wielandt, for the vector exp u: take the row where v / exp u is largest (s = 1) or least (s = -1). *)
Lemma eigenpair_quotient s u {n A L v} : eigenpair n (ratios A) L v -> (0 < n)%nat ->
  some n (fun i => s * L <= s * total n (fun j => exp (A i j + (u j - u i)))).
Proof.
  intros (P & _ & E) H. destruct (top_position n (fun i => s * v i / exp (u i)) H) as (i & Hi & T).
  exists i. split; [exact Hi |]. apply (Rmult_le_reg_r (v i)); [auto |].
  rewrite Rmult_assoc, <- (E i Hi), <- !total_scale_l, <- total_scale_r. apply total_le. intros j Hj.
  unfold ratios, Rminus. rewrite !exp_plus, exp_Ropp.
  pose proof (exp_pos (u i)). pose proof (exp_pos (u j)). pose proof (exp_pos (A i j)).
  replace (s * (exp (A i j) * v j)) with (exp (A i j) * exp (u j) * (s * v j / exp (u j))) by (field; lra).
  eapply Rle_trans; [apply Rmult_le_compat_l; [apply Rmult_le_pos; lra | exact (T j Hj)] | right; field; lra].
Qed.

(* Perron: another positive eigenvector, exp u, is a multiple of v and has its eigenvalue. *)
Lemma eigenpair_unique u {n A L v} : eigenpair n (ratios A) L v -> (0 < n)%nat ->
  let row i := total n (fun j => exp (A i j + (u j - u i))) in
  every n (fun i => row i = row 0%nat) -> L = row 0%nat /\ every n (fun i => v i = exp (u i - u 0%nat) * v 0%nat).
Proof.
  intros Pair H row Same. assert (V : forall i, (i < n)%nat -> row i = L).
  { destruct (eigenpair_quotient 1 u Pair H) as (a & Ha & Above), (eigenpair_quotient (-1) u Pair H) as (b & Hb & Below).
    intros i Hi. generalize (Same a Ha) (Same b Hb) (Same i Hi). unfold row. lra. }
  split; [symmetry; auto |]. destruct Pair as (_ & _ & E). pose (r i := v i / exp (u i)).
  destruct (top_position n r H) as (t & Ht & Top). pose proof (exp_pos (u t)).
  assert (Z : forall j, (j < n)%nat -> exp (A t j + u j) * (r t - r j) = 0).
  { apply total_zero_terms.
    - intros j Hj. apply Rmult_le_pos; [apply Rlt_le, exp_pos | generalize (Top j Hj); lra].
    - rewrite (total_ext n _ (fun j => v t * exp (A t j + (u j - u t)) - ratios A t j * v j)).
      + rewrite total_minus, total_scale_l, (E t Ht), <- (V t Ht). unfold row. ring.
      + intros j Hj. pose proof (exp_pos (u j)). unfold r, ratios, Rminus. rewrite !exp_plus, exp_Ropp. field. lra. }
  assert (Q : forall j, (j < n)%nat -> v j = r t * exp (u j)).
  { intros j Hj. generalize (exp_pos (A t j + u j)) (exp_pos (u j)). intros.
    destruct (Rmult_integral _ _ (Z j Hj)); [lra | replace (r t) with (r j) by lra; unfold r; field; lra]. }
  intros i Hi. rewrite (Q i Hi), (Q _ H). unfold Rminus. rewrite exp_plus, exp_Ropp. field. apply Rgt_not_eq, exp_pos.
Qed.
