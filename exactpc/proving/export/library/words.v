(* The words that statements are made of, beside those of sums.v. *)

(* The additive form of a matrix of ratios. *)
Definition logarithms (M : matrix) : matrix := fun i j => ln (M i j).

(* The ratios that an additive matrix stands for. *)
Definition ratios (A : matrix) : matrix := fun i j => exp (A i j).

(* The matrix with these rows. *)
Definition from_rows (rows : list (list R)) : matrix := fun i j => nth j (nth i rows []) 0.

(* The vector with these entries. *)
Definition from_list (entries : list R) : nat -> R := fun i => nth i entries 0.

(* P 0, ..., P (n - 1) all hold. *)
Definition every (n : nat) (P : nat -> Prop) : Prop := forall i, (i < n)%nat -> P i.

(* One of P 0, ..., P (n - 1) holds. *)
Definition some (n : nat) (P : nat -> Prop) : Prop := exists i, (i < n)%nat /\ P i.

(* f 0 * ... * f (n - 1). *)
Fixpoint product (n : nat) (f : nat -> R) : R :=
  match n with O => 1 | S m => product m f * f m end.

(* The lists f 0, ..., f (n - 1), one after another. *)
Fixpoint each (n : nat) (f : nat -> list R) : list R :=
  match n with O => [] | S m => each m f ++ f m end.

(* The largest number of a list that is not empty. *)
Fixpoint largest (values : list R) : R :=
  match values with [] => 0 | [x] => x | x :: rest => Rmax x (largest rest) end.

(* The least number of a list that is not empty. *)
Fixpoint least (values : list R) : R :=
  match values with [] => 0 | [x] => x | x :: rest => Rmin x (least rest) end.

(* x if P holds, and otherwise y. *)
Definition if_else (P : Prop) (x y : R) : R := if ClassicalDedekindReals.sig_not_dec P then x else y.

(* x to the power y, for x > 0, or for x = 0 and y > 0. *)
Definition power (x y : R) : R := if_else (x = 0) 0 (exp (y * ln x)).

(* Mv = Lv, where v is positive and sums to 1. By Perron's theorem a positive matrix has exactly one such pair:
   its principal eigenvalue and eigenvector. *)
Definition eigenpair (n : nat) (M : matrix) (L : R) (v : nat -> R) : Prop :=
  every n (fun i => 0 < v i) /\ total n v = 1 /\ every n (fun i => total n (fun j => M i j * v j) = L * v i).
