Lemma each_position n (Q : nat -> Prop) : Forall Q (seq 0 n) -> forall k, (k < n)%nat -> Q k.
Proof. rewrite Forall_forall. intros H k Hk. apply H, in_seq. lia. Qed.

Lemma each_entry n (Q : nat -> nat -> Prop) : Forall (fun k => Forall (Q k) (seq 0 n)) (seq 0 n) ->
  forall k l, (k < n)%nat -> (l < n)%nat -> Q k l.
Proof. intros H k l Hk. revert l. apply each_position. revert k Hk. apply each_position, H. Qed.

Lemma EQ_entries n A i j B : additive n A -> (i < n /\ j < n /\ i <> j)%nat ->
  same n (shifted A (tie_moves n A i j)) B -> same n (EQ n A i j) B.
Proof. intros HA (Hi & Hj & D). apply same_trans, same_sym, EQ_closed; assumption. Qed.

Lemma projection_sum n m A k l : projection n m A k l = total m (fun p => along n (basis_H n p) A k l).
Proof. induction m; [reflexivity | cbn [total]; rewrite <- IHm; reflexivity]. Qed.

(* The H of a table are those of Gram-Schmidt if each follows from the earlier ones. *)
Lemma gram_schmidt_table n m (H : nat -> matrix) :
  (forall p, (p < m)%nat ->
     same n (fun k l => basis_B n p k l - total p (fun t => along n (H t) (basis_B n p) k l)) (H p)) ->
  forall p, (p < m)%nat -> same n (basis_H n p) (H p).
Proof.
  intros T p. induction p as [p IH] using lt_wf_ind. intros Hp k l Hk Hl. rewrite <- (T p Hp k l Hk Hl).
  unfold basis_H, difference. rewrite projection_sum. f_equal. apply total_ext. intros t Ht.
  specialize (IH t Ht ltac:(lia)). unfold along.
  rewrite (same_inner n _ _ _ _ IH IH), (same_inner n _ _ _ _ (same_refl n _) IH), IH by assumption. reflexivity.
Qed.

Ltac evaluate := cbv - [Rplus Rminus Rmult Ropp Rdiv Rinv IZR Rle Rlt Rabs Rmin sqrt].

Ltac each_case := cbn [seq]; repeat (apply Forall_cons || apply Forall_nil).

(* Settle a statement about matrices that are written out. *)
Ltac calculate :=
  lazymatch goal with
  | |- True => exact I
  | |- _ /\ _ => split; calculate
  | |- same _ (EQ _ _ _ _) _ => apply EQ_entries; calculate
  | |- same _ _ _ => refine (each_entry _ _ _); each_case; evaluate; lra
  | |- additive _ _ => refine (each_entry _ _ _); each_case; evaluate; lra
  | |- within _ _ _ => refine (each_entry _ _ _); each_case; evaluate; lra
  | |- leads _ _ _ => refine (each_position _ _ _); each_case; evaluate; lra
  | |- leads_by _ _ _ _ => refine (each_position _ _ _); each_case; evaluate; (lra || lia)
  | |- tie_space _ _ _ _ => split; calculate
  | |- ahead _ _ _ _ => split; calculate
  | |- greedy _ _ _ _ => split; calculate
  | |- bubble _ _ _ _ => split; calculate
  | |- pooled _ _ _ _ _ => cbn [pooled]; calculate
  | |- outside _ _ _ _ => evaluate; lia
  | |- forall k, _ -> _ =>
      let k := fresh in let K := fresh in
      intros k K; generalize (proj1 K); intros Hk; revert K; revert k Hk;
      refine (each_position _ _ _); each_case; evaluate; (lra || lia)
  | |- @eq (list R) _ _ => evaluate; repeat (apply f_equal2; [lra |]); reflexivity
  | |- distance _ _ _ = sqrt _ => apply (f_equal sqrt); evaluate; lra
  | |- _ =>
      lia || (evaluate;
              repeat match goal with |- context [Rabs ?x] =>
                       first [rewrite (Rabs_pos_eq x) by lra | rewrite (Rabs_left1 x) by lra] end;
              repeat match goal with |- context [Rmin ?x ?y] =>
                       first [rewrite (Rmin_left x y) by lra | rewrite (Rmin_right x y) by lra] end;
              lra)
  end.

(* Follow a loop through the matrices that it makes. *)
Ltac through matrices :=
  lazymatch matrices with
  | ?M :: ?rest => apply one_step with (B := M); [calculate | calculate | through rest]
  | _ => apply no_step
  end.

Lemma example_additive : additive 4 example.
Proof. calculate. Qed.

Lemma greedy_on_example : promotes greedy 4 3 example [0; 1; 2]%nat A10.
Proof. split; [through [A4; A7; A10] | calculate]. Qed.

Lemma bubble_on_example : promotes bubble 4 3 example [2; 1; 0]%nat printed_bubble.
Proof.
  split; [| calculate].
  through [of_rows [[0; 1; 5.5; 5.5]; [-1; 0; 4.5; 4.5]; [-5.5; -4.5; 0; 0]; [-5.5; -4.5; 0; 0]];
           of_rows [[0; 3.25; 5.5; 3.25]; [-3.25; 0; 2.25; 0]; [-5.5; -2.25; 0; -2.25]; [-3.25; 0; 2.25; 0]];
           printed_bubble].
Qed.

Ltac on_example :=
  repeat apply conj; first [exact example_additive | apply greedy_on_example | apply bubble_on_example
                           | left; reflexivity | calculate].
