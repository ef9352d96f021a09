Lemma in_pool k pool : Bool.reflect (In k pool) (existsb (Nat.eqb k) pool).
Proof.
  apply Bool.iff_reflect. rewrite existsb_exists.
  split; [exists k; auto using Nat.eqb_refl | intros (x & H & ->%Nat.eqb_eq); exact H].
Qed.

Lemma level_total n A p margin pool : (INR (length pool) + 1) * level n A p margin pool =
  weight n A p - margin + fold_right (fun q sum => weight n A q + sum) 0 pool.
Proof. pose proof (pos_INR (length pool)). unfold level. field. lra. Qed.

(* Those in the pool are distinct others, who are above its level and above all outside. *)
Lemma pool_members n A p margin pool : pooled n A p margin pool -> NoDup pool /\
  forall q, In q pool -> (q < n)%nat /\ q <> p /\ level n A p margin pool <= weight n A q /\
                         forall k, outside n p pool k -> weight n A k <= weight n A q.
Proof.
  induction pool as [| a pool IH]; [split; [constructor | contradiction] |].
  intros ([N Members]%IH & Out & Above & Best). split; [constructor; [apply Out | exact N] |].
  assert (L : level n A p margin (a :: pool) <= weight n A a).
  { pose proof (level_total n A p margin pool). pose proof (level_total n A p margin (a :: pool)) as E.
    cbn [length fold_right] in E. rewrite S_INR in E. pose proof (pos_INR (length pool)). nra. }
  assert (O : forall k, outside n p (a :: pool) k -> outside n p pool k) by (unfold outside; simpl; tauto).
  intros q [<- | (Hq & D & _ & Top)%Members]; [repeat split; try apply Out; auto |].
  repeat split; auto. specialize (Top a Out). lra.
Qed.

Lemma pool_moves_total n A p margin pool : (p < n)%nat -> pooled n A p margin pool ->
  total n (pool_moves n A p margin pool) = 0.
Proof.
  intros Hp H. pose proof (level_total n A p margin pool) as E. unfold pool_moves.
  revert E. generalize (level n A p margin pool). intros x E.
  transitivity ((INR (length pool) + 1) * x
                - (weight n A p - margin + fold_right (fun q sum => weight n A q + sum) 0 pool)); [clear E | lra].
  induction pool as [| a pool IH].
  - rewrite (total_single n _ p Hp); intros; simpl; by_positions; ring.
  - destruct H as (E%IH & (Ha & D & N) & _). cbn [length fold_right]. rewrite S_INR.
    match type of E with total n ?f = _ => rewrite (total_ext n _ (fun k => f k + delta k a * (x - weight n A k))) end.
    + rewrite total_plus, total_delta, E by exact Ha. ring.
    + intros k _. simpl. unfold delta. by_positions; simpl; try ring. subst k. destruct (in_pool a pool); [tauto | ring].
Qed.

Lemma pool_fills n A p margin : exists B, optimal n A p margin B.
Proof.
  enough (H : forall m pool, pooled n A p margin pool -> (n < m + length pool)%nat -> exists B, optimal n A p margin B)
    by (apply (H (S n) []); simpl; [trivial | lia]).
  induction m as [| m IH]; intros pool H Room.
  - destruct (pool_members n A p margin pool H) as [N Members].
    apply NoDup_incl_length with (l' := seq 0 n) in N; [rewrite seq_length in N; lia |].
    intros q [Hq _]%Members. apply in_seq. lia.
  - assert (Full : (forall k, outside n p pool k -> weight n A k <= level n A p margin pool) ->
                   exists B, optimal n A p margin B) by (eexists; exists pool; eauto using same_refl).
    destruct (best_among (outside n p pool) (weight n A) n) as [None | (q & Out & Best)].
    + intros k. unfold outside. destruct (lt_dec k n), (Nat.eq_dec k p), (in_pool k pool); tauto.
    + apply Full. intros k K. destruct (None k (proj1 K) K).
    + destruct (Rlt_dec (level n A p margin pool) (weight n A q)).
      * apply (IH (q :: pool)); [| simpl; lia]. repeat (split; [assumption |]). intros k K. apply (Best k (proj1 K) K).
      * apply Full. intros k K. specialize (Best k (proj1 K) K). lra.
Qed.

Lemma optimal_angle n A p margin B : additive n A -> (p < n)%nat -> optimal n A p margin B ->
  additive n B /\ leads_by n B p margin /\
  forall C, additive n C -> leads_by n C p margin -> 0 <= inner n (difference B A) (difference C B).
Proof.
  intros HA Hp (pool & H & Full & S). pose proof (pool_moves_total n A p margin pool Hp H) as Z.
  destruct (pool_members n A p margin pool H) as [_ Members]. set (d := pool_moves n A p margin pool) in *.
  assert (HB : additive n B) by eauto using same_additive, shifted_additive.
  assert (W : forall k, (k < n)%nat -> weight n B k = weight n A k + d k).
  { intros k Hk. rewrite <- (same_weight n _ B k S Hk). apply shifted_weight; assumption. }
  assert (Slack : forall k, (k < n)%nat -> k <> p ->
            (d k <= 0 /\ weight n B k + margin = weight n B p) \/ (d k = 0 /\ weight n B k + margin <= weight n B p)).
  { intros k Hk D. rewrite !W by assumption. unfold d, pool_moves. by_positions.
    destruct (in_pool k pool) as [(_ & _ & ? & _)%Members | N]; [| specialize (Full k (conj Hk (conj D N)))]; lra. }
  split; [exact HB | split; [intros k Hk D; specialize (Slack k Hk D); lra |]].
  intros C HC L. rewrite (inner_shifted n A d B) by auto using difference_additive.
  apply Rmult_le_pos; [lra |]. apply Rle_trans with (total n (fun k => d k * row_sum n (difference C B) p)).
  { rewrite total_scale_r, Z. lra. }
  apply total_le. intros k Hk. destruct (Nat.eq_dec k p) as [-> | D]; [lra |].
  rewrite !difference_row_sum, !row_sum_weight by assumption. specialize (L k Hk D). pose proof (size_pos n k Hk).
  destruct (Slack k Hk D) as [[? ?] | [-> _]]; [apply Rmult_le_compat_neg_l; nra | lra].
Qed.
