(* Section 2.1. A matrix of size n is a function of which only the first n rows and columns matter. *)
Definition same (n : nat) (A B : matrix) : Prop :=
  forall k l, (k < n)%nat -> (l < n)%nat -> A k l = B k l.

Definition zero_matrix : matrix := fun _ _ => 0.

Definition identity_matrix : matrix := delta.

Definition difference (A B : matrix) : matrix := fun k l => A k l - B k l.

Definition times (n : nat) (A B : matrix) : matrix := fun k l => total n (fun m => A k m * B m l).

(* A matrix written out row by row. *)
Definition of_rows (rows : list (list R)) : matrix := fun k l => nth l (nth k rows []) 0.

Definition row_sum (n : nat) (A : matrix) (i : nat) : R := total n (fun k => A i k).

(* The weight of an alternative is the arithmetic mean of its row. *)
Definition weight (n : nat) (A : matrix) (i : nat) : R := row_sum n A i / INR n.

Definition weights (n : nat) (A : matrix) : list R := map (weight n A) (seq 0 n).

(* The Frobenius product <A, B>. *)
Definition inner (n : nat) (A B : matrix) : R := total n (fun k => total n (fun l => A k l * B k l)).

(* The Frobenius distance d(A, B). *)
Definition distance (n : nat) (A B : matrix) : R := sqrt (inner n (difference A B) (difference A B)).

(* A is consistent if this is 0 for all i, j and k. *)
Definition triad (A : matrix) (i j k : nat) : R := A i j + A j k - A i k.

(* CI = (L - n)/(n - 1), where L is an eigenvalue of the ratios exp a_kl that has a positive eigenvector.
   By Perron's theorem, which is not needed here, there is one such L and it is the greatest eigenvalue. *)
Definition has_CI (n : nat) (A : matrix) (CI : R) : Prop :=
  exists (L : R) (v : nat -> R),
    CI = (L - INR n) / (INR n - 1) /\
    forall k, (k < n)%nat -> 0 < v k /\ total n (fun l => exp (A k l) * v l) = L * v k.

(* Section 2.2. Every entry lies in [-M, M]. *)
Definition within (n : nat) (M : R) (A : matrix) : Prop :=
  forall k l, (k < n)%nat -> (l < n)%nat -> - M <= A k l <= M.

Definition RSI (n : nat) (M : R) (A : matrix) (i j : nat) : R :=
  Rabs (total n (fun k => A i k - A j k)) / (2 * M).

(* The least of f 0, ..., f m. *)
Fixpoint minimum_to (m : nat) (f : nat -> R) : R :=
  match m with O => f O | S k => Rmin (minimum_to k f) (f m) end.

(* RSI(A) as printed: the minimum over i <= j. *)
Definition printed_least_RSI (n : nat) (M : R) (A : matrix) : R :=
  minimum_to (n - 1) (fun j => minimum_to j (fun i => RSI n M A i j)).

(* RSI(A) as meant: the minimum over i < j. *)
Definition least_RSI (n : nat) (M : R) (A : matrix) : R :=
  minimum_to (n - 2) (fun j => minimum_to j (fun i => RSI n M A i (S j))).

(* The sum runs over i <= j, as printed. *)
Definition ARSI (n : nat) (M : R) (A : matrix) : R :=
  2 / (INR n * (INR n - 1) ^ 2) * total n (fun j => total (S j) (fun i => RSI n M A i j)).

(* Each alternative beats every later one by M. *)
Definition extreme (M : R) : matrix := fun k l => if (k <? l)%nat then M else if (l <? k)%nat then - M else 0.

(* Section 3.1. The tie space of i and j. The paper's A_12 is tie_space n 0 1. *)
Definition tie_space (n i j : nat) (A : matrix) : Prop := additive n A /\ row_sum n A i = row_sum n A j.

(* 1 in row q and column r, -1 in row r and column q, and otherwise 0. *)
Definition basis_C (q r : nat) : matrix := fun k l => delta k q * delta l r - delta k r * delta l q.

Definition basis_E (n : nat) : matrix := fun k l => basis_C 0 1 k l + 2 * basis_C 1 (n - 1) k l.

Definition basis_F (n p : nat) : matrix := fun k l => basis_C 0 p k l + basis_C 1 (n - 1) k l.

Definition basis_G (n p : nat) : matrix := fun k l => basis_C 1 p k l - basis_C 1 (n - 1) k l.

(* The pairs q < r among the m positions that begin at first. The paper's Z_12 is pairs_among 2 (n - 2). *)
Fixpoint pairs_among (first m : nat) : list (nat * nat) :=
  match m with
  | O => []
  | S rest => map (pair first) (seq (S first) rest) ++ pairs_among (S first) rest
  end.

(* The family (1). For n = 2 the formula for E does not apply, and the family is empty. *)
Definition family (n : nat) : list matrix :=
  if (n <=? 2)%nat then []
  else map (fun qr => basis_C (fst qr) (snd qr)) (pairs_among 2 (n - 2))
       ++ [basis_E n] ++ map (basis_F n) (seq 2 (n - 2)) ++ map (basis_G n) (seq 2 (n - 3)).

Definition dimension (n : nat) : nat := length (family n).

(* The paper's B^(p+1). *)
Definition basis_B (n p : nat) : matrix := nth p (family n) zero_matrix.

(* The sum of c p times B^(p+1). *)
Definition combination (n : nat) (c : nat -> R) : matrix :=
  fun k l => total (dimension n) (fun p => c p * basis_B n p k l).

(* <A, H>/<H, H> times H. *)
Definition along (n : nat) (H A : matrix) : matrix := fun k l => inner n A H / inner n H H * H k l.

(* Gram-Schmidt: the sum of A's parts along H^1, ..., H^m, where each H is B less its parts along the earlier H. *)
Fixpoint projection (n m : nat) (A : matrix) : matrix :=
  match m with
  | O => zero_matrix
  | S p => let H := difference (basis_B n p) (projection n p (basis_B n p)) in
           fun k l => projection n p A k l + along n H A k l
  end.

(* The paper's H^(p+1). *)
Definition basis_H (n p : nat) : matrix := difference (basis_B n p) (projection n p (basis_B n p)).

(* EQ(A, 1, 2). *)
Definition EQ_first_two (n : nat) (A : matrix) : matrix := projection n (dimension n) A.

Definition swap (a b k : nat) : nat := if (k =? a)%nat then b else if (k =? b)%nat then a else k.

(* Where k goes when i < j are brought to the front. If i is the second alternative, the printed formula is no
   permutation (permutation_formula), and this follows the paper's worked example. *)
Definition to_front (i j k : nat) : nat := if (i =? 1)%nat then swap 0 j k else swap 0 i (swap 1 j k).

(* P_ij for i < j. It is the identity for the first two alternatives. *)
Definition permutation (i j : nat) : matrix := fun k l => delta (to_front i j k) l.

(* P_ij by the three printed cases. *)
Definition printed_permutation (i j : nat) : matrix := fun k l =>
  let swaps := (if i =? 0 then [(1, j)] else if j =? 1 then [(0, i)] else [(0, i); (1, j)])%nat in
  let swapped := existsb (fun '(a, b) => (k =? a) && (l =? b) || (k =? b) && (l =? a))%nat%bool swaps in
  let moved := existsb (fun '(a, b) => (k =? a) || (k =? b))%nat%bool swaps in
  if (swapped || (k =? l)%nat && negb moved)%bool then 1 else 0.

(* P_ij A P_ij. *)
Definition permuted (n i j : nat) (A : matrix) : matrix :=
  times n (times n (permutation i j) A) (permutation i j).

(* EQ(A, i, j): permute, project, and permute back. The pair may be given in either order. *)
Definition EQ (n : nat) (A : matrix) (i j : nat) : matrix :=
  let (a, b) := (Nat.min i j, Nat.max i j) in permuted n a b (EQ_first_two n (permuted n a b A)).

(* Section 3.2. q is strictly ahead of p in the ranking. *)
Definition ahead (n : nat) (A : matrix) (p q : nat) : Prop := (q < n)%nat /\ weight n A p < weight n A q.

(* p is first, perhaps with others. *)
Definition leads (n : nat) (A : matrix) (p : nat) : Prop := forall k, (k < n)%nat -> weight n A k <= weight n A p.

(* A rule says which q may be the next rival of p. The paper does not say how ties are broken, so any way is allowed. *)
Definition rule := nat -> matrix -> nat -> nat -> Prop.

(* The rival is the best alternative. *)
Definition greedy : rule := fun n A p q => ahead n A p q /\ leads n A q.

(* The rival is directly ahead of p. This holds of the first rival too, as in the paper's example
   but not in its listing (bubble_pseudocode). *)
Definition bubble : rule := fun n A p q =>
  ahead n A p q /\ forall k, ahead n A p k -> weight n A q <= weight n A k.

(* steps next n p A rivals B: the loop, with these rivals in turn, takes A to B. It may have further to go.
   A round with a rival who is level with p changes nothing, and is not a step. *)
Inductive steps (next : rule) (n p : nat) : matrix -> list nat -> matrix -> Prop :=
| no_step A : steps next n p A [] A
| one_step A q B rivals C :
    next n A p q -> same n (EQ n A p q) B -> steps next n p B rivals C -> steps next n p A (q :: rivals) C.

(* The loop has run to its end. *)
Definition promotes (next : rule) (n p : nat) (A : matrix) (rivals : list nat) (B : matrix) : Prop :=
  steps next n p A rivals B /\ leads n B p.

(* Add x to a_pq, and take it from a_qp. *)
Definition nudged (A : matrix) (p q : nat) (x : R) : matrix := fun k l => A k l + x * basis_C p q k l.

(* Beyond the paper: the method optimal of exactpc. p leads every other by at least the margin, which may be 0. *)
Definition leads_by (n : nat) (A : matrix) (p : nat) (margin : R) : Prop :=
  forall k, (k < n)%nat -> k <> p -> weight n A k + margin <= weight n A p.

(* The mean of the weights of the pool and of p, less its margin. *)
Definition level (n : nat) (A : matrix) (p : nat) (margin : R) (pool : list nat) : R :=
  (weight n A p - margin + fold_right (fun q sum => weight n A q + sum) 0 pool) / (INR (length pool) + 1).

Definition outside (n p : nat) (pool : list nat) (k : nat) : Prop := (k < n)%nat /\ k <> p /\ ~ In k pool.

(* The best of those outside joins the pool if it is above the pool's level. The latest is listed first. *)
Fixpoint pooled (n : nat) (A : matrix) (p : nat) (margin : R) (pool : list nat) : Prop :=
  match pool with
  | [] => True
  | q :: earlier =>
      pooled n A p margin earlier /\ outside n p earlier q /\ level n A p margin earlier < weight n A q /\
      forall k, outside n p earlier k -> weight n A k <= weight n A q
  end.

(* Add d_k - d_l to each entry. *)
Definition shifted (A : matrix) (d : nat -> R) : matrix := fun k l => A k l + d k - d l.

(* The pool moves to its level, and p to the margin above that. *)
Definition pool_moves (n : nat) (A : matrix) (p : nat) (margin : R) (pool : list nat) (k : nat) : R :=
  if (k =? p)%nat then level n A p margin pool + margin - weight n A p
  else if existsb (Nat.eqb k) pool then level n A p margin pool - weight n A k else 0.

(* B is the result, once nobody else can join. *)
Definition optimal (n : nat) (A : matrix) (p : nat) (margin : R) (B : matrix) : Prop :=
  exists pool,
    pooled n A p margin pool /\ (forall k, outside n p pool k -> weight n A k <= level n A p margin pool) /\
    same n (shifted A (pool_moves n A p margin pool)) B.

(* The matrix of the paper's examples. *)
Definition example : matrix := of_rows [[0; 1; 2; 9]; [-1; 0; 1; 8]; [-2; -1; 0; 7]; [-9; -8; -7; 0]].

(* The paper's examples, as printed. B^1, ..., B^5 for n = 4. *)
Definition printed_B (p : nat) : matrix := nth p
  [of_rows [[0; 0; 0; 0]; [0; 0; 0; 0]; [0; 0; 0; 1]; [0; 0; -1; 0]];
   of_rows [[0; 1; 0; 0]; [-1; 0; 0; 2]; [0; 0; 0; 0]; [0; -2; 0; 0]];
   of_rows [[0; 0; 1; 0]; [0; 0; 0; 1]; [-1; 0; 0; 0]; [0; -1; 0; 0]];
   of_rows [[0; 0; 0; 1]; [0; 0; 0; 1]; [0; 0; 0; 0]; [-1; -1; 0; 0]];
   of_rows [[0; 0; 0; 0]; [0; 0; 1; -1]; [0; -1; 0; 0]; [0; 1; 0; 0]]] zero_matrix.

(* H^1, ..., H^5 for n = 4. *)
Definition printed_H (p : nat) : matrix := nth p
  [of_rows [[0; 0; 0; 0]; [0; 0; 0; 0]; [0; 0; 0; 1]; [0; 0; -1; 0]];
   of_rows [[0; 1; 0; 0]; [-1; 0; 0; 2]; [0; 0; 0; 0]; [0; -2; 0; 0]];
   of_rows [[0; -2/5; 1; 0]; [2/5; 0; 0; 1/5]; [-1; 0; 0; 0]; [0; -1/5; 0; 0]];
   of_rows [[0; -1/3; -1/6; 1]; [1/3; 0; 0; 1/6]; [1/6; 0; 0; 0]; [-1; -1/6; 0; 0]];
   of_rows [[0; 2/7; 1/7; 1/7]; [-2/7; 0; 1; -1/7]; [-1/7; -1; 0; 0]; [-1/7; 1/7; 0; 0]]] zero_matrix.

(* A^(2), ..., A^(10) of the greedy example. *)
Definition A2 : matrix :=
  of_rows [[0; 9; 2; 1]; [-9; 0; -7; -8]; [-2; 7; 0; -1]; [-1; 8; 1; 0]].

Definition A3 : matrix :=
  of_rows [[0; 0; -2.5; -3.5]; [0; 0; -2.5; -3.5]; [2.5; 2.5; 0; -1]; [3.5; 3.5; 1; 0]].

Definition A4 : matrix :=
  of_rows [[0; -3.5; -2.5; 0]; [3.5; 0; 1; 3.5]; [2.5; -1; 0; 2.5]; [0; -3.5; -2.5; 0]].

Definition A5 : matrix :=
  of_rows [[0; -3.5; -2.5; 0]; [3.5; 0; 1; 3.5]; [2.5; -1; 0; 2.5]; [0; -3.5; -2.5; 0]].

Definition A6 : matrix :=
  of_rows [[0; 0; -0.75; 1.75]; [0; 0; -0.75; 1.75]; [0.75; 0.75; 0; 2.5]; [-1.75; -1.75; -2.5; 0]].

Definition A7 : matrix :=
  of_rows [[0; -1.75; -2.5; -1.75]; [1.75; 0; -0.75; 0]; [2.5; 0.75; 0; 0.75]; [1.75; 0; -0.75; 0]].

Definition A8 : matrix :=
  of_rows [[0; 0.75; 2.5; 0.75]; [-0.75; 0; 1.75; 0]; [-2.5; -1.75; 0; -1.75]; [-0.75; 0; 1.75; 0]].

Definition A9 : matrix :=
  of_rows [[0; 0; 2.125; 0.375]; [0; 0; 2.125; 0.375]; [-2.125; -2.125; 0; -1.75]; [-0.375; -0.375; 1.75; 0]].

Definition A10 : matrix :=
  of_rows [[0; -1.75; -2.125; -2.125]; [1.75; 0; -0.375; -0.375]; [2.125; 0.375; 0; 0]; [2.125; 0.375; 0; 0]].

(* The result of the bubble example. *)
Definition printed_bubble : matrix :=
  of_rows [[0; 1.625; 3.875; 0]; [-1.625; 0; 2.25; -1.625]; [-3.875; -2.25; 0; -3.875]; [0; 1.625; 3.875; 0]].
