Lemma to_front_range n i j k : (i < j < n)%nat -> (k < n)%nat -> (to_front i j k < n)%nat.
Proof. intros. unfold to_front, swap. by_positions; lia. Qed.

Lemma to_front_twice i j k : (i < j)%nat -> to_front i j (to_front i j k) = k.
Proof. intros. unfold to_front, swap. by_positions; lia. Qed.

Lemma to_front_pair i j : (i < j)%nat ->
  (to_front i j 0 = i /\ to_front i j 1 = j) \/ (to_front i j 0 = j /\ to_front i j 1 = i).
Proof. intros. unfold to_front, swap. by_positions; lia. Qed.

Lemma permutation_symmetric i j k l : (i < j)%nat -> permutation i j k l = permutation i j l k.
Proof.
  intros H. pose proof (to_front_twice i j k H). pose proof (to_front_twice i j l H). unfold permutation, delta.
  destruct (Nat.eqb_spec (to_front i j k) l), (Nat.eqb_spec (to_front i j l) k); congruence.
Qed.

Lemma permutation_picks n i j f k : (i < j < n)%nat -> (k < n)%nat ->
  total n (fun m => permutation i j k m * f m) = f (to_front i j k).
Proof.
  intros H Hk. rewrite <- (total_delta n f) by auto using to_front_range.
  apply total_ext. intros. rewrite delta_sym. reflexivity.
Qed.

Lemma permutes_rows n i j A : (i < j < n)%nat ->
  same n (times n (permutation i j) A) (fun k l => A (to_front i j k) l).
Proof. intros H k l Hk Hl. apply (permutation_picks n i j (fun m => A m l)); assumption. Qed.

Lemma permutes_columns n i j A : (i < j < n)%nat ->
  same n (times n A (permutation i j)) (fun k l => A k (to_front i j l)).
Proof.
  intros H k l Hk Hl. rewrite <- (permutation_picks n i j (A k)) by assumption.
  apply total_ext. intros. rewrite permutation_symmetric by lia. ring.
Qed.

Lemma permuted_entry n i j A : (i < j < n)%nat ->
  same n (permuted n i j A) (fun k l => A (to_front i j k) (to_front i j l)).
Proof. intros H k l Hk Hl. unfold permuted. rewrite permutes_columns, permutes_rows; auto using to_front_range. Qed.

Lemma total_to_front n i j f : (i < j < n)%nat -> total n (fun k => f (to_front i j k)) = total n f.
Proof.
  intros H. rewrite (total_ext n _ (fun k => total n (fun m => permutation i j k m * f m)))
    by (intros; symmetry; apply permutation_picks; assumption).
  rewrite total_exchange. apply total_ext. intros m Hm.
  rewrite <- (permutation_picks n i j (fun _ => f m) m H Hm) at 1.
  apply total_ext. intros. rewrite permutation_symmetric by lia. reflexivity.
Qed.

Lemma permuted_additive n i j A : (i < j < n)%nat -> additive n A -> additive n (permuted n i j A).
Proof. intros H G k l Hk Hl. rewrite !permuted_entry by assumption. apply G; auto using to_front_range. Qed.

Lemma permuted_weight n i j A k : (i < j < n)%nat -> (k < n)%nat ->
  weight n (permuted n i j A) k = weight n A (to_front i j k).
Proof.
  intros H Hk. rewrite (same_weight n _ _ k (permuted_entry n i j A H) Hk). unfold weight, row_sum.
  rewrite (total_to_front n i j (A (to_front i j k)) H). reflexivity.
Qed.

Lemma rows_keep_distance n i j A B : (i < j < n)%nat ->
  distance n (times n (permutation i j) A) (times n (permutation i j) B) = distance n A B.
Proof.
  intros H. unfold distance, inner, difference. f_equal. symmetry. rewrite <- (total_to_front n i j _ H).
  do 2 (apply total_ext; intros). rewrite !permutes_rows by assumption. reflexivity.
Qed.

Lemma columns_keep_distance n i j A B : (i < j < n)%nat ->
  distance n (times n A (permutation i j)) (times n B (permutation i j)) = distance n A B.
Proof.
  intros H. unfold distance, inner, difference. f_equal. apply total_ext. intros k Hk.
  symmetry. rewrite <- (total_to_front n i j _ H). apply total_ext. intros.
  rewrite !permutes_columns by assumption. reflexivity.
Qed.
