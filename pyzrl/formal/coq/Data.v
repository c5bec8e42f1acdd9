(* How a certificate's data gets into Coq. Nothing here is proved, and nothing needs to be:
   a checker is sound whatever data it is given.
           datum == a number, or a list of data
           bytes == a string of bytes, in a form that Coq reads quickly
        decode b == the datum that the bytes spell. A word is a number in base 128, lowest digit first, with 128
                    added to all digits but the last. The word 2k is the number k, and 2k + 1 opens a list of k data.
        joined s == one list with the items of all the lists in s; one long literal would overflow the stack
   number, natural, integer, items, item == the parts of a datum, with a default if it has none
  indexed, look_up == a list as a map from its places, which is quicker to look into
 tabulate, entry_at == the same for lists of lists
 low_bits k a rest == a key: the k lowest bits of a, and then those of rest *)
From Coq Require Export NArith ZArith.
From Coq Require Import FMapPositive Strings.Byte.
From mathcomp Require Import all_ssreflect.

Inductive datum := Number of N | List of seq datum.

Inductive bytes :=
| Done
| B (b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b12 b13 b14 b15 b16
     b17 b18 b19 b20 b21 b22 b23 b24 b25 b26 b27 b28 b29 b30 b31 b32 : byte) (rest : bytes).

Fixpoint byte_list (b : bytes) : seq byte :=
  if b is B b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11 b12 b13 b14 b15 b16
            b17 b18 b19 b20 b21 b22 b23 b24 b25 b26 b27 b28 b29 b30 b31 b32 rest
  then [:: b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14, b15, b16,
           b17, b18, b19, b20, b21, b22, b23, b24, b25, b26, b27, b28, b29, b30, b31, b32 & byte_list rest]
  else [::].

Fixpoint words (s : seq byte) (value : N) (shift : N) : seq N :=
  if s is b :: s' then
    let digit := Byte.to_N b in
    if N.ltb digit 128 then N.add value (N.shiftl digit shift) :: words s' 0 0
    else words s' (N.add value (N.shiftl (N.sub digit 128) shift)) (N.add shift 7)
  else [::].

(* Read from the end: a list takes its items from the top of the stack. *)
Definition push (word : N) (stack : seq datum) : seq datum :=
  if N.odd word then let k := N.to_nat (N.div2 word) in List (take k stack) :: drop k stack
  else Number (N.div2 word) :: stack.

Definition decode (b : bytes) : datum := head (List [::]) (foldr push [::] (words (byte_list b) 0 0)).

Definition number (d : datum) : N := if d is Number k then k else N0.
Definition natural (d : datum) : nat := N.to_nat (number d).
Definition items (d : datum) : seq datum := if d is List s then s else [::].
Definition item (d : datum) (k : nat) : datum := nth (List [::]) (items d) k.
Definition joined (s : seq datum) : datum := List (flatten (map items s)).

(* 0, 1, -1, 2, -2, ... are written 0, 2, 1, 4, 3, ... *)
Definition integer (d : datum) : Z :=
  let k := number d in if N.odd k then Z.opp (Z.of_N (N.succ (N.div2 k))) else Z.of_N (N.div2 k).

Definition numbers_below (k : nat) : seq N := map N.of_nat (iota 0 k).

Definition indexed {T} (s : seq T) : PositiveMap.t T :=
  (foldl (fun '(k, found) x => (Pos.succ k, PositiveMap.add k x found)) (1%positive, PositiveMap.empty T) s).2.
Definition look_up {T} (s : PositiveMap.t T) (k : N) : option T := PositiveMap.find (N.succ_pos k) s.

Inductive table := Entry of datum | Table of PositiveMap.t table.

Fixpoint tabulate (depth : nat) (d : datum) : table :=
  if depth is less.+1 then Table (indexed (map (tabulate less) (items d))) else Entry d.

Fixpoint entry_at (t : table) (path : seq N) {struct path} : datum :=
  match t, path with
  | Entry d, _ => d
  | Table s, k :: rest => if look_up s k is Some t' then entry_at t' rest else List [::]
  | Table _, [::] => List [::]
  end.

Definition bits_for (k : nat) : nat := N.size_nat (N.of_nat k).

Fixpoint low_bits (k : nat) (a : N) (rest : positive) : positive :=
  match k, a with
  | 0, _ => rest
  | less.+1, N0 => xO (low_bits less N0 rest)
  | less.+1, Npos xH => xI (low_bits less N0 rest)
  | less.+1, Npos (xO p) => xO (low_bits less (Npos p) rest)
  | less.+1, Npos (xI p) => xI (low_bits less (Npos p) rest)
  end.
