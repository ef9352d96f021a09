(* Matrices and sums over their positions. Positions count from 0, as they do in Python. *)

Definition matrix := nat -> nat -> R.

(* An additive matrix: a_ji = -a_ij. *)
Definition additive (n : nat) (A : matrix) : Prop :=
  forall i j, (i < n)%nat -> (j < n)%nat -> A j i = - A i j.

(* A matrix of ratios: m_ij > 0 and m_ji = 1/m_ij. *)
Definition multiplicative (n : nat) (M : matrix) : Prop :=
  forall i j, (i < n)%nat -> (j < n)%nat -> 0 < M i j /\ M j i = / M i j.

(* f 0 + ... + f (n - 1). *)
Fixpoint total (n : nat) (f : nat -> R) : R :=
  match n with O => 0 | S m => total m f + f m end.

(* 1 if the two positions are the same, and otherwise 0. *)
Definition delta (i j : nat) : R := if (i =? j)%nat then 1 else 0.

Lemma additive_diagonal n A i : additive n A -> (i < n)%nat -> A i i = 0.
Proof. intros H Hi. specialize (H i i Hi Hi). lra. Qed.

Lemma multiplicative_diagonal n M i : multiplicative n M -> (i < n)%nat -> M i i = 1.
Proof.
  intros H Hi. destruct (H i i Hi Hi) as [P E].
  assert (M i i * M i i = 1) by (rewrite E at 1; field; lra). nra.
Qed.

Lemma total_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> total n f = total n g.
Proof. induction n; intros H; simpl; [reflexivity | rewrite IHn, H; auto]. Qed.

Lemma total_const n c : total n (fun _ => c) = INR n * c.
Proof. induction n; [simpl; ring | rewrite S_INR; simpl; rewrite IHn; ring]. Qed.

Lemma total_zero n f : (forall i, (i < n)%nat -> f i = 0) -> total n f = 0.
Proof. intros H. rewrite (total_ext n f (fun _ => 0) H), total_const. ring. Qed.

Lemma total_plus n f g : total n (fun i => f i + g i) = total n f + total n g.
Proof. induction n; simpl; [ring | rewrite IHn; ring]. Qed.

Lemma total_minus n f g : total n (fun i => f i - g i) = total n f - total n g.
Proof. induction n; simpl; [ring | rewrite IHn; ring]. Qed.

Lemma total_opp n f : total n (fun i => - f i) = - total n f.
Proof. induction n; simpl; [ring | rewrite IHn; ring]. Qed.

Lemma total_scale_l n c f : total n (fun i => c * f i) = c * total n f.
Proof. induction n; simpl; [ring | rewrite IHn; ring]. Qed.

Lemma total_scale_r n c f : total n (fun i => f i * c) = total n f * c.
Proof. induction n; simpl; [ring | rewrite IHn; ring]. Qed.

Lemma total_div n c f : total n (fun i => f i / c) = total n f / c.
Proof. apply total_scale_r. Qed.

Lemma total_exchange n m (f : nat -> nat -> R) :
  total n (fun i => total m (fun j => f i j)) = total m (fun j => total n (fun i => f i j)).
Proof.
  induction n; simpl; [rewrite total_const; ring | rewrite total_plus, IHn; reflexivity].
Qed.

Lemma total_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> total n f <= total n g.
Proof. induction n; intros H; simpl; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma total_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= total n f.
Proof. induction n; intros H; simpl; [lra | apply Rplus_le_le_0_compat; auto]. Qed.

Lemma total_term_le n f k : (forall i, (i < n)%nat -> 0 <= f i) -> (k < n)%nat -> f k <= total n f.
Proof.
  induction n; intros H Hk; [lia | simpl].
  assert (0 <= total n f) by (apply total_nonneg; auto). assert (0 <= f n) by auto.
  destruct (Nat.eq_dec k n) as [-> | ?]; [lra |].
  assert (f k <= total n f) by (apply IHn; [auto | lia]). lra.
Qed.

Lemma total_lt n f g k :
  (forall i, (i < n)%nat -> f i <= g i) -> (k < n)%nat -> f k < g k -> total n f < total n g.
Proof.
  intros H Hk L. assert (B : g k - f k <= total n (fun i => g i - f i)).
  { apply (total_term_le n (fun i => g i - f i)); [intros i Hi; specialize (H i Hi); lra | exact Hk]. }
  rewrite total_minus in B. lra.
Qed.

Lemma total_pos n f : (0 < n)%nat -> (forall i, (i < n)%nat -> 0 < f i) -> 0 < total n f.
Proof.
  intros Hn H. apply Rlt_le_trans with (f 0%nat); [auto |].
  apply total_term_le; [intros; apply Rlt_le |]; auto.
Qed.

(* A sum of terms that are at least 0 is 0 only if each term is. *)
Lemma total_zero_terms n f :
  (forall i, (i < n)%nat -> 0 <= f i) -> total n f = 0 -> forall k, (k < n)%nat -> f k = 0.
Proof. intros H Z k Hk. pose proof (total_term_le n f k H Hk). specialize (H k Hk). lra. Qed.

Lemma delta_same i : delta i i = 1.
Proof. unfold delta. rewrite Nat.eqb_refl. reflexivity. Qed.

Lemma delta_other i j : i <> j -> delta i j = 0.
Proof. intros H. unfold delta. destruct (Nat.eqb_spec i j); [contradiction | reflexivity]. Qed.

Lemma delta_sym i j : delta i j = delta j i.
Proof. unfold delta. rewrite Nat.eqb_sym. reflexivity. Qed.

Lemma total_single n f k : (k < n)%nat -> (forall i, (i < n)%nat -> i <> k -> f i = 0) -> total n f = f k.
Proof.
  induction n; intros Hk H; [lia | simpl]. destruct (Nat.eq_dec k n) as [-> | ?].
  - rewrite total_zero; [ring | intros; apply H; lia].
  - rewrite IHn, (H n); [ring | lia | lia | lia | auto].
Qed.

Lemma total_delta n f k : (k < n)%nat -> total n (fun i => delta i k * f i) = f k.
Proof.
  intros Hk. rewrite (total_single n _ k Hk); [rewrite delta_same; ring |].
  intros i _ H. rewrite delta_other by exact H. ring.
Qed.

(* The entries of an additive matrix add up to 0. *)
Lemma additive_total n A : additive n A -> total n (fun i => total n (fun j => A i j)) = 0.
Proof.
  intros H. pose proof (total_exchange n n A) as E.
  rewrite (total_ext n (fun j => total n (fun i => A i j)) (fun j => - total n (fun i => A j i))) in E.
  - rewrite total_opp in E. lra.
  - intros j Hj. rewrite <- total_opp. apply total_ext. auto.
Qed.
