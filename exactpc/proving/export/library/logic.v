(* Rules of logic, and of equality under an operation. *)

(* The standard library's ln rests on this axiom too. *)
Lemma either (P : Prop) : P \/ ~ P.
Proof. apply Classical_Prop.classic. Qed.

Lemma not_denied {P : Prop} : ~ ~ P -> P.
Proof. destruct (either P); tauto. Qed.

Lemma implied {A B : Prop} : (A -> B) -> ~ A \/ B.
Proof. destruct (either A); tauto. Qed.

Lemma not_implied {A B : Prop} : ~ (A -> B) -> A /\ ~ B.
Proof. destruct (either A); tauto. Qed.

Lemma or_cases {A B : Prop} : (A -> False) -> (B -> False) -> A \/ B -> False.
Proof. tauto. Qed.

Lemma not_and_step {A B C : Prop} : (~ B -> C) -> ~ (A /\ B) -> ~ A \/ C.
Proof. tauto. Qed.

Lemma not_or_step {A B C : Prop} : (~ B -> C) -> ~ (A \/ B) -> ~ A /\ C.
Proof. tauto. Qed.

Lemma iff_cases {A B : Prop} : (A <-> B) -> A /\ B \/ ~ A /\ ~ B.
Proof. tauto. Qed.

Lemma not_iff_cases {A B : Prop} : ~ (A <-> B) -> A /\ ~ B \/ ~ A /\ B.
Proof. tauto. Qed.

Lemma not_every {n P} : ~ every n P -> some n (fun i => ~ P i).
Proof. intros H. apply not_denied. intros N. apply H. intros i Hi. apply not_denied. intros F. apply N. exists i. auto. Qed.

Lemma not_some {n P} : ~ some n P -> every n (fun i => ~ P i).
Proof. intros H i Hi F. apply H. exists i. auto. Qed.

Lemma some_cases {n P} : some n P -> (forall i, (i < n)%nat -> P i -> False) -> False.
Proof. intros (i & Hi & H) F. exact (F i Hi H). Qed.

Lemma every_none {P} : every 0 P.
Proof. intros i Hi. lia. Qed.

Lemma every_step {m P} : every m P -> P m -> every (S m) P.
Proof. intros H Hm i Hi. destruct (Nat.eq_dec i m) as [-> | ?]; [exact Hm | apply H; lia]. Qed.

Lemma some_none {P} : some 0 P -> False.
Proof. intros (i & Hi & _). lia. Qed.

Lemma some_step {m P} {C : Prop} : (some m P -> C) -> some (S m) P -> P m \/ C.
Proof.
  intros F (i & Hi & H). destruct (Nat.eq_dec i m) as [-> | ?]; [auto |].
  right. apply F. exists i. split; [lia | exact H].
Qed.

Lemma plus_eq {a b c d} : a = b -> c = d -> a + c = b + d.
Proof. congruence. Qed.

Lemma minus_eq {a b c d} : a = b -> c = d -> a - c = b - d.
Proof. congruence. Qed.

Lemma mult_eq {a b c d} : a = b -> c = d -> a * c = b * d.
Proof. congruence. Qed.

Lemma div_eq {a b c} : a = b -> a / c = b / c.
Proof. congruence. Qed.

Lemma opp_eq {a b} : a = b -> - a = - b.
Proof. congruence. Qed.

Lemma pow_eq {a b k} : a = b -> a ^ k = b ^ k.
Proof. congruence. Qed.

Lemma cons_eq {a b : R} {l m} : a = b -> l = m -> a :: l = b :: m.
Proof. congruence. Qed.

Lemma lt_gap {a b p} : b - a = p -> (a < b <-> 0 < p).
Proof. lra. Qed.

Lemma le_gap {a b p} : b - a = p -> (a <= b <-> 0 <= p).
Proof. lra. Qed.

Lemma eq_gap {a b p} : b - a = p -> (a = b <-> 0 = p).
Proof. lra. Qed.

Lemma ne_gap {a b p} : b - a = p -> (a <> b <-> 0 <> p).
Proof. lra. Qed.

Lemma if_true {P : Prop} {x y} : P -> if_else P x y = x.
Proof. unfold if_else. destruct (ClassicalDedekindReals.sig_not_dec P); tauto. Qed.

Lemma if_false {P : Prop} {x y} : ~ P -> if_else P x y = y.
Proof. unfold if_else. destruct (ClassicalDedekindReals.sig_not_dec P); tauto. Qed.

Lemma if_cases P x y : P /\ if_else P x y = x \/ ~ P /\ if_else P x y = y.
Proof. destruct (either P); [left | right]; auto using if_true, if_false. Qed.

(* Splits on the condition of each if_else in the goal. *)
Ltac by_conditions :=
  unfold if_else;
  repeat match goal with |- context [ClassicalDedekindReals.sig_not_dec ?P] =>
    destruct (ClassicalDedekindReals.sig_not_dec P) end.

Lemma if_same {P Q x y} : (P <-> Q) -> if_else P x y = if_else Q x y.
Proof. by_conditions; tauto. Qed.

Lemma if_opposite {P Q x y} : (P <-> ~ Q) -> if_else P x y = if_else Q y x.
Proof. by_conditions; tauto. Qed.

Lemma if_and {P Q x y} : if_else (P /\ Q) x y = if_else P (if_else Q x y) y.
Proof. by_conditions; tauto. Qed.

Lemma if_or {P Q x y} : if_else (P \/ Q) x y = if_else P x (if_else Q x y).
Proof. by_conditions; tauto. Qed.

Lemma if_iff {P Q x y} : if_else (P <-> Q) x y = if_else P (if_else Q x y) (if_else Q y x).
Proof. by_conditions; tauto. Qed.

Lemma if_linear {P x y} : if_else P x y = if_else P 1 0 * x + (1 - if_else P 1 0) * y.
Proof. by_conditions; ring. Qed.

Lemma indicator_cases (F : R -> R) P : F (if_else P 1 0) = if_else P 1 0 * F 1 + (1 - if_else P 1 0) * F 0.
Proof. by_conditions; ring. Qed.

Lemma indicator_cases_at (F : R -> nat -> R) i j :
  F (if_else (i = j) 1 0) j = if_else (i = j) 1 0 * F 1 i + (1 - if_else (i = j) 1 0) * F 0 j.
Proof. destruct (Nat.eq_dec i j) as [-> | H]; [rewrite if_true by reflexivity | rewrite (if_false H)]; ring. Qed.

Lemma indicator_same (F : nat -> R) i j : if_else (i = j) 1 0 * F j = if_else (i = j) 1 0 * F i.
Proof. destruct (Nat.eq_dec i j) as [-> | H]; [| rewrite (if_false H)]; ring. Qed.

Lemma indicator_before i j k :
  if_else (i < k)%nat 1 0 * if_else (j < k)%nat 1 0 =
  if_else (i < j)%nat (if_else (j < k)%nat 1 0) (if_else (i < k)%nat 1 0).
Proof. by_conditions; first [lra | exfalso; lia]. Qed.

Lemma size_cases n k : INR n <= IZR k \/ IZR k + 1 <= INR n.
Proof.
  rewrite INR_IZR_INZ, <- plus_IZR. destruct (Z_le_gt_dec (Z.of_nat n) k); [left | right]; apply IZR_le; lia.
Qed.

Lemma size_at_least n k : (k <= Z.of_nat n)%Z -> IZR k <= INR n.
Proof. rewrite INR_IZR_INZ. apply IZR_le. Qed.

Lemma size_at_most n k : (Z.of_nat n <= k)%Z -> INR n <= IZR k.
Proof. rewrite INR_IZR_INZ. apply IZR_le. Qed.

Lemma size_above n k : IZR k < INR n -> (k < Z.of_nat n)%Z.
Proof. rewrite INR_IZR_INZ. apply lt_IZR. Qed.

Lemma size_below n k : INR n < IZR k -> (Z.of_nat n < k)%Z.
Proof. rewrite INR_IZR_INZ. apply lt_IZR. Qed.
