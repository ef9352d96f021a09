(* Signs, quotients, exp, ln and extremes. *)

(* A quotient that `field` leaves alone, since its divisor may be 0. *)
Definition inverse (x : R) : R := / x.

Lemma inverse_of x y : x * y = 1 -> inverse x = y.
Proof.
  intros H. assert (x <> 0) by (intros ->; lra).
  apply (Rmult_eq_reg_l x); [rewrite H; unfold inverse; field |]; assumption.
Qed.

Lemma shifted {x s p c} : s = p -> x = x + (s - p) * c.
Proof. intros ->. ring. Qed.

(* An identity of fractions, whose divisors are not 0 by the hypotheses. *)
Ltac fractions := field; repeat split; first [assumption | lra].

Definition signed (strict : bool) (x : R) : Prop := if strict then 0 < x else 0 <= x.

Lemma signed_plus a b {x y} : signed a x -> signed b y -> signed (orb a b) (x + y).
Proof. destruct a, b; simpl; lra. Qed.

Lemma signed_mult a b {x y} : signed a x -> signed b y -> signed (andb a b) (x * y).
Proof. destruct a, b; simpl; auto using Rmult_lt_0_compat, Rmult_le_pos, Rlt_le. Qed.

Lemma signed_pow a {x k} : signed a x -> signed a (x ^ k).
Proof. destruct a; [apply pow_lt | apply pow_le]. Qed.

Lemma signed_even k x : 0 <= x ^ (2 * k).
Proof. rewrite pow_mult. apply pow_le, pow2_ge_0. Qed.

Lemma signed_if a b {P x y} : signed a x -> signed b y -> signed (andb a b) (if_else P x y).
Proof. by_conditions; destruct a, b; simpl; lra. Qed.

Lemma exp_of_mult {x y a b} : x = exp a -> y = exp b -> x * y = exp (a + b).
Proof. rewrite exp_plus. congruence. Qed.

Lemma exp_of_inv {x a} : x = exp a -> / x = exp (- a).
Proof. rewrite exp_Ropp. congruence. Qed.

Lemma exp_of_pow k {x a} : x = exp a -> x ^ k = exp (IZR (Z.of_nat k) * a).
Proof.
  intros ->. rewrite <- INR_IZR_INZ, <- Rpower_pow by apply exp_pos. unfold Rpower. now rewrite ln_exp.
Qed.

Lemma ln_of {x y a} : x = y -> y = exp a -> ln x = a.
Proof. intros -> ->. apply ln_exp. Qed.

Lemma exp_monotone x y : (x < y -> exp x < exp y) /\ (x = y -> exp x = exp y) /\ (y < x -> exp y < exp x).
Proof. repeat split; intros; subst; auto using exp_increasing. Qed.

Lemma ln_monotone {x y} :
  0 < x -> 0 < y -> x < y /\ ln x < ln y \/ x = y /\ ln x = ln y \/ y < x /\ ln y < ln x.
Proof. intros. destruct (Rtotal_order x y) as [? | [-> | ?]]; auto using ln_increasing. Qed.

Lemma exp_tangent x y : exp y * (1 + (x - y)) <= exp x /\ (x <> y -> exp y * (1 + (x - y)) < exp x).
Proof.
  replace (exp x) with (exp y * exp (x - y)) by (rewrite <- exp_plus; f_equal; ring).
  pose proof (exp_pos y). split; [| intros].
  - apply Rmult_le_compat_l; [lra | apply exp_ineq1_le].
  - apply Rmult_lt_compat_l; [lra | apply exp_ineq1; lra].
Qed.

Lemma exp_convex x y s :
  (0 <= s <= 1 -> exp (s * x + (1 - s) * y) <= s * exp x + (1 - s) * exp y) /\
  (s <= 0 \/ 1 <= s -> s * exp x + (1 - s) * exp y <= exp (s * x + (1 - s) * y)).
Proof.
  assert (T : forall t a b, 0 <= t -> t * (exp b * (1 + (a - b))) <= t * exp a).
  { intros. apply Rmult_le_compat_l; [assumption | apply exp_tangent]. }
  remember (s * x + (1 - s) * y) as z. split; [intros | intros [? | ?]].
  - generalize (T s x z) (T (1 - s) y z). generalize (exp z). subst z. intros. lra.
  - generalize (T 1 z y) (T (- s) x y). generalize (exp z). subst z. intros. lra.
  - generalize (T 1 z x) (T (s - 1) y x). generalize (exp z). subst z. intros. lra.
Qed.

Lemma power_positive {x y} : 0 < x -> power x y = exp (y * ln x).
Proof. intros. apply if_false. lra. Qed.

Lemma power_nonneg x y : 0 <= power x y.
Proof. pose proof (exp_pos (y * ln x)). unfold power. by_conditions; lra. Qed.

Lemma sqrt_positive {x} : 0 < x -> sqrt x = exp (1 / 2 * ln x).
Proof. intros. rewrite <- Rpower_sqrt by assumption. unfold Rpower. f_equal. lra. Qed.

Lemma abs_cases x : 0 <= x /\ Rabs x = x \/ x < 0 /\ Rabs x = - x.
Proof. unfold Rabs. destruct (Rcase_abs x); lra. Qed.

Lemma abs_scaled {x c y} : x = c * y -> 0 <= c -> Rabs x = Rabs c * Rabs y.
Proof. intros -> _. apply Rabs_mult. Qed.

Lemma sqrt_scaled {x c y} : x = c * y -> 0 <= c -> sqrt x = sqrt c * sqrt y.
Proof. intros ->. apply sqrt_mult_alt. Qed.

Lemma each_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> each n f = each n g.
Proof. induction n; intros H; simpl; [reflexivity | rewrite IHn, H; auto]. Qed.

Lemma each_in {n f x} i : (i < n)%nat -> In x (f i) -> In x (each n f).
Proof.
  induction n; intros Hi H; [lia | apply in_or_app].
  destruct (Nat.eq_dec i n) as [-> | ?]; [auto | left; apply IHn; [lia | exact H]].
Qed.

Lemma each_from {n f x} {P : nat -> Prop} : (forall i, In x (f i) -> P i) -> In x (each n f) -> some n P.
Proof.
  intros F. induction n; intros H; [destruct H | destruct (in_app_or _ _ _ H) as [E | E]].
  - destruct (IHn E) as (i & ? & ?). exists i. auto.
  - exists n. auto.
Qed.

Lemma only_from {x y : R} : In x [y] -> y = x.
Proof. intros [H | []]. exact H. Qed.

Lemma largest_bound {x l} : In x l -> x <= largest l.
Proof.
  induction l as [| a [| b l] IH]; intros H; [destruct H | destruct H as [-> | []]; apply Rle_refl |].
  destruct H as [-> | H]; [apply Rmax_l | exact (Rle_trans _ _ _ (IH H) (Rmax_r _ _))].
Qed.

Lemma least_bound {x l} : In x l -> least l <= x.
Proof.
  induction l as [| a [| b l] IH]; intros H; [destruct H | destruct H as [-> | []]; apply Rle_refl |].
  destruct H as [-> | H]; [apply Rmin_l | exact (Rle_trans _ _ _ (Rmin_r _ _) (IH H))].
Qed.

Lemma largest_attained {x l} : In x l -> In (largest l) l.
Proof.
  revert x. induction l as [| a [| b l] IH]; intros x H; [destruct H | now left |].
  apply (Rmax_case a (largest (b :: l)) (fun y => In y (a :: b :: l))); [now left | right; apply (IH b); now left].
Qed.

Lemma least_attained {x l} : In x l -> In (least l) l.
Proof.
  revert x. induction l as [| a [| b l] IH]; intros x H; [destruct H | now left |].
  apply (Rmin_case a (least (b :: l)) (fun y => In y (a :: b :: l))); [now left | right; apply (IH b); now left].
Qed.

Lemma largest_is {x l} : In x l -> Forall (fun y => y <= x) l -> largest l = x.
Proof.
  rewrite Forall_forall. intros H F. exact (Rle_antisym _ _ (F _ (largest_attained H)) (largest_bound H)).
Qed.

Lemma least_is {x l} : In x l -> Forall (fun y => x <= y) l -> least l = x.
Proof. rewrite Forall_forall. intros H F. exact (Rle_antisym _ _ (least_bound H) (F _ (least_attained H))). Qed.

(* All the numbers have the sign, and if that is strict there is one. *)
Definition all_signed (strict : bool) (l : list R) : Prop :=
  (strict = true -> exists x, In x l) /\ forall x, In x l -> signed strict x.

Lemma all_signed_list a {x l} : Forall (signed a) (x :: l) -> all_signed a (x :: l).
Proof. rewrite Forall_forall. split; [exists x; now left | assumption]. Qed.

Lemma all_signed_each a b {n f} :
  (b = true -> a = true /\ (0 < n)%nat) -> every n (fun i => all_signed a (f i)) -> all_signed b (each n f).
Proof.
  intros B H. split.
  - intros E. destruct (B E) as [A N]. destruct (proj1 (H _ N) A) as [x ?]. exists x. now apply (each_in _ N).
  - intros x E. destruct (@each_from n f x (fun i => In x (f i)) (fun _ F => F) E) as (i & Hi & F).
    generalize (proj2 (H i Hi) x F). destruct b; [rewrite (proj1 (B eq_refl)) | destruct a]; simpl; lra.
Qed.

Lemma largest_signed a {l} : all_signed a l -> signed a (largest l).
Proof.
  destruct l; intros [E H]; [destruct a; [destruct (E eq_refl) as [? []] | apply Rle_refl] |].
  exact (H _ (largest_attained (in_eq _ _))).
Qed.

Lemma least_signed a {l} : all_signed a l -> signed a (least l).
Proof.
  destruct l; intros [E H]; [destruct a; [destruct (E eq_refl) as [? []] | apply Rle_refl] |].
  exact (H _ (least_attained (in_eq _ _))).
Qed.

Lemma in_at k {l : list R} {x} : nth_error l k = Some x -> In x l.
Proof. apply nth_error_In. Qed.

(* z/s squared k times, each time rounded down to a multiple of 1/s. *)
Fixpoint squared (k : nat) (s z : Z) : Z :=
  match k with O => z | S m => squared m s (z * z / s) end.

Lemma squared_below k s : (0 < s)%Z -> forall z x,
  (0 <= z)%Z -> IZR z <= IZR s * exp (x / 2 ^ k) -> IZR (squared k s z) <= IZR s * exp x.
Proof.
  intros S. pose proof (IZR_lt _ _ S) as P. induction k; intros z x Z H.
  - simpl in *. now replace (x / 1) with x in H by field.
  - apply IHk; [apply Z.div_pos; [apply Z.square_nonneg | exact S] |].
    replace (x / 2 ^ k) with (x / 2 ^ Datatypes.S k + x / 2 ^ Datatypes.S k) by (simpl; field; apply pow_nonzero; lra).
    pose proof (IZR_le _ _ (Z.mul_div_le (z * z) s S)) as D. rewrite !mult_IZR in D. apply IZR_le in Z.
    pose proof (Rmult_le_compat _ _ _ _ Z Z H H). rewrite exp_plus. apply (Rmult_le_reg_l (IZR s)); lra.
Qed.

(* exp x is at least (1 + x/2^k)^(2^k). *)
Lemma exp_at_least k s z w x :
  andb (andb (0 <? s) (0 <=? z))%Z (squared k s z =? w)%Z = true ->
  IZR z <= IZR s * (1 + x / 2 ^ k) -> IZR w <= IZR s * exp x.
Proof.
  rewrite !Bool.andb_true_iff, Z.ltb_lt, Z.leb_le, Z.eqb_eq. intros [[S Z] <-] H. apply squared_below; auto.
  apply (Rle_trans _ _ _ H), Rmult_le_compat_l; [apply IZR_le; lia | apply exp_ineq1_le].
Qed.

Lemma exp_at_most k s z w x :
  andb (andb (0 <? s) (0 <=? z))%Z (squared k s z =? w)%Z = true ->
  IZR z <= IZR s * (1 + - x / 2 ^ k) -> IZR w * exp x <= IZR s.
Proof.
  intros C H. pose proof (exp_pos x).
  replace (IZR s) with (IZR s * exp (- x) * exp x) by (rewrite exp_Ropp; field; lra).
  apply Rmult_le_compat_r; [lra | exact (exp_at_least k s z w _ C H)].
Qed.

Lemma ln_between a b x : exp a <= x -> x <= exp b -> a <= ln x <= b.
Proof.
  intros A B.
  assert (0 < x) by (pose proof (exp_pos a); lra). rewrite <- (exp_ln x) in A, B by assumption.
  generalize (exp_monotone a (ln x)) (exp_monotone b (ln x)). lra.
Qed.

Lemma inv_between a b x : 0 < a \/ b < 0 -> a <= x <= b -> / b <= / x <= / a.
Proof.
  intros [? | ?] ?; [split; apply Rinv_le_contravar; lra |].
  split; apply Ropp_le_cancel; rewrite <- !Rinv_opp; apply Rinv_le_contravar; lra.
Qed.

(* Four products that bound x * y, since the factors of each are not negative. *)
Lemma mult_between a b c d x y : a <= x <= b -> c <= y <= d ->
  0 <= (x - a) * (y - c) /\ 0 <= (x - a) * (d - y) /\ 0 <= (b - x) * (y - c) /\ 0 <= (b - x) * (d - y).
Proof. intros. repeat split; apply Rmult_le_pos; lra. Qed.
