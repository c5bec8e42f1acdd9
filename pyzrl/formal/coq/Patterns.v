(* The patterns of a design, as pyzrl/checkers/patterns.py. A pattern comes with its idle rows.
             sign == One, Empty, Half r c (the other half is at that spot), OutPort or InPort
      sign_at P p == the sign at the spot p = (row, column) of P; it is Empty outside P
     port_row P c == the row of the port in column c
       fits P h w == P has h rows and w columns, its halves pair off, and its ports are in place
  other_column P p == the column of the other half of p
   resolved_spots P start == the spots whose two-edges P resolves, given those of start
      passes_on P == P resolves everything, given its in-ports
     is_starter P == P resolves its out-ports, given nothing
   What the last three prove is in Words.v. *)
From mathcomp Require Import all_ssreflect.
From Zrl Require Import Flood.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

(* MathComp 1 and 2 name and nest the records of an eqType differently, so a tactic fills them in. *)
Definition eqType_by (T : Type) (same : rel T) (sameP : Equality.axiom same) : eqType.
Proof. by exists T; repeat first [exact sameP | econstructor]. Defined.

Inductive sign := One | Empty | Half of nat & nat | OutPort | InPort.

Definition same_sign a b :=
  match a, b with
  | One, One | Empty, Empty | OutPort, OutPort | InPort, InPort => true
  | Half r c, Half s d => (r == s) && (c == d)
  | _, _ => false
  end.

Lemma same_signP : Equality.axiom same_sign.
Proof.
case=> [||r c||] [||s d||] /=; try by constructor.
by apply: (iffP andP) => [[/eqP -> /eqP ->] | [-> ->]].
Qed.

Canonical sign_eqType := Eval hnf in eqType_by same_signP.

Notation spot := (nat * nat)%type.
Notation pattern := (seq (seq sign)).

Section Pattern.
Variable P : pattern.
Implicit Types (p q : spot) (resolved : seq spot).

Definition sign_at p := nth Empty (nth [::] P p.1) p.2.
Definition spots := [seq (r, c) | r <- iota 0 (size P), c <- iota 0 (size (nth [::] P r))].

Definition is_port a := match a with OutPort | InPort => true | _ => false end.
Definition port_row c := find (fun row => is_port (nth Empty row c)) P.

Definition is_in_place w p :=
  match sign_at p with
  | Half s d => ((s, d) != p) && (sign_at (s, d) == Half p.1 p.2)
  | OutPort => [&& ~~ odd p.2, p.2.+1 < w & port_row p.2 == p.1]
  | InPort => odd p.2 && (port_row p.2 == p.1)
  | _ => true
  end.

Definition has_port c := sign_at (port_row c, c) == if odd c then InPort else OutPort.

Definition fits h w :=
  [&& size P == h, all (fun row => size row == w) P, all (is_in_place w) spots & (1 < w) ==> all has_port (iota 0 w)].

Lemma mem_spots p : sign_at p != Empty -> p \in spots.
Proof.
case: p => r c; rewrite /sign_at /= => full; apply/allpairsPdep; exists r, c; rewrite !mem_iota /=.
by split => //; apply: contraR full; rewrite -leqNgt => /(nth_default _) ->; rewrite ?nth_nil.
Qed.

Lemma fits_inside h w p : fits h w -> sign_at p != Empty -> p.1 < h /\ p.2 < w.
Proof.
case/and4P => /eqP <- /all_nthP widths _ _ /mem_spots /allpairsPdep [r [c []]].
by rewrite !mem_iota /= !add0n => rh + ->; rewrite (eqP (widths _ _ rh)).
Qed.

Lemma fits_in_place h w p : fits h w -> is_in_place w p.
Proof.
case/and4P => _ _ /allP placed _.
by have [empty | /mem_spots /placed //] := eqVneq (sign_at p) Empty; rewrite /is_in_place empty.
Qed.

Lemma fits_port h w c : fits h w -> 1 < w -> c < w -> sign_at (port_row c, c) = if odd c then InPort else OutPort.
Proof. by case/and4P => _ _ _ /implyP ports /ports /allP has_all cw; apply/eqP/has_all; rewrite mem_iota. Qed.

Definition other_column p :=
  match sign_at p with Half _ d => d | OutPort => p.2.+1 | InPort => p.2.-1 | _ => p.2 end.

(* p is settled with every cell of the column c, in whatever block. *)
Definition meets_column resolved p c := (sign_at p == Empty) || (p \in resolved) && (other_column p == c).

Definition is_ground_inside resolved (pq : spot * spot) :=
  let: (p, q) := pq in [|| p.1 == q.1, p.2 == q.2 | meets_column resolved p q.2].

Definition moves_inside resolved (pq : spot * spot) : seq (spot * spot) :=
  let: (p, q) := pq in
  [:: (q, p), ((p.1, q.2), (q.1, p.2)) &
      if sign_at p is Half s d then if p \in resolved then [:: ((s, d), q)] else [::] else [::]].

Definition can_resolve resolved p :=
  let key (pq : spot * spot) := code [:: pq.1.1; pq.1.2; pq.2.1; pq.2.2] in
  match sign_at p with
  | Half s d => explore (is_ground_inside resolved) (moves_inside resolved) key (p, (s, d)) == None
  | OutPort => meets_column resolved (p.1, p.2.+1) p.2
  | InPort => false
  | _ => true
  end.

Fixpoint resolve_more rounds resolved :=
  let ready := filter (can_resolve resolved) [seq p <- spots | p \notin resolved] in
  if rounds is less.+1 then if nilp ready then resolved else resolve_more less (resolved ++ ready) else resolved.

Definition resolved_spots := resolve_more (size spots).

Definition spots_with a := [seq p <- spots | sign_at p == a].
Definition passes_on := let resolved := resolved_spots (spots_with InPort) in all (fun p => p \in resolved) spots.
Definition is_starter := let resolved := resolved_spots [::] in all (fun p => p \in resolved) (spots_with OutPort).

End Pattern.
