(* Moving through a graph of states by computation.
          every, some == all and has, stopping at the first answer; vm_compute evaluates both sides of && and ||
               unary k rest == a key that spells the small number k, and then rest
               code s == the key of a list of small numbers
  explore stop moves key p == None if the moves lead from p to a state at which stop holds, or else the states reached
   spread moves key S p == the set of keys S, with those of the states that the moves reach from p
   The main results are explore_sound and spread_sound. *)
From Coq Require Import Bool PArith FMapPositive.
From mathcomp Require Import all_ssreflect.
Set SsrOldRewriteGoalsOrder.
Set Implicit Arguments.
Unset Strict Implicit.

Section Lazy.
Variables (T : Type) (test : pred T).

Fixpoint every s := if s is x :: rest then if test x then every rest else false else true.
Fixpoint some s := if s is x :: rest then if test x then true else some rest else false.

Lemma everyE : every = all test. Proof. by []. Qed.
Lemma someE : some = has test. Proof. by []. Qed.

End Lazy.

Fixpoint unary (k : nat) (rest : positive) := if k is k'.+1 then xO (unary k' rest) else xI rest.
Definition code := foldr unary xH.

Lemma unary_inj k l rest rest' : unary k rest = unary l rest' -> k = l /\ rest = rest'.
Proof. by elim: k l => [|k IH] [|l] //= [] // /IH [-> ->]. Qed.

Definition keys := PositiveMap.t unit.
Definition no_keys : keys := PositiveMap.empty unit.
Definition has_key (S : keys) k := isSome (PositiveMap.find k S).
Definition add_key (S : keys) k : keys := PositiveMap.add k tt S.

Lemma has_no_key k : has_key no_keys k = false.
Proof. by rewrite /has_key PositiveMap.gempty. Qed.

Lemma has_added_key S k l : has_key (add_key S k) l -> l = k \/ has_key S l.
Proof. by rewrite /has_key PositiveMapAdditionalFacts.gsspec; case: PositiveMap.E.eq_dec; auto. Qed.

(* Fuel bounds the length of a path. To run out of it is to fail, so its amount has no bearing on soundness. *)
Definition longest_path := 40 * 100.

Section Flood.
Variables (T : eqType) (stop : pred T) (moves : T -> seq T) (key : T -> positive).

Fixpoint unseen (S : keys) (s found : seq T) : keys * seq T :=
  if s is p :: rest then
    let k := key p in if has_key S k then unseen S rest found else unseen (add_key S k) rest (p :: found)
  else (S, found).

(* Breadth first. *)
Fixpoint explore_from fuel S (front behind : seq T) : option (seq T) :=
  if fuel is fuel'.+1 then
    if some stop front then None
    else if front is [::] then Some behind
    else let: (S', next) := unseen S (flatten (map moves front)) [::] in explore_from fuel' S' next (front ++ behind)
  else Some behind.

Definition explore p := explore_from longest_path (add_key no_keys (key p)) [:: p] [::].

(* Depth first. *)
Fixpoint spread_within fuel S p : keys :=
  if fuel is fuel'.+1 then
    let k := key p in if has_key S k then S else foldl (spread_within fuel') (add_key S k) (moves p)
  else S.

Definition spread := spread_within longest_path.

Variable good : T -> Prop.

Lemma unseen_subset S s found : {subset (unseen S s found).2 <= s ++ found}.
Proof.
elim: s S found => [|p s IH] S found q //=; case: ifP => _ /IH; rewrite !(inE, mem_cat).
  by move->; rewrite orbT.
by rewrite orbCA.
Qed.

Theorem explore_sound : (forall p, stop p -> good p) -> (forall p q, q \in moves p -> good q -> good p) ->
  forall p, explore p = None -> good p.
Proof.
move=> stop_good back p; rewrite /explore; move: longest_path => fuel.
suff found S front behind : explore_from fuel S front behind = None -> exists2 q, q \in front & good q.
  by case/found => q /[!inE] /eqP ->.
elim: fuel S front behind => // fuel IH S front behind; rewrite [explore_from _ _ _ _]/= someE.
case: hasP => [[q ? /stop_good] | _]; first by exists q.
have := @unseen_subset S (flatten (map moves front)) [::]; rewrite cats0.
case: (unseen _ _ _) => S' next sub; case E: {1}front => [|? ?] // /IH [q /sub /flatten_mapP [u ? /back]].
by exists u; auto.
Qed.

Definition all_good S := forall p, has_key S (key p) -> good p.

Theorem spread_sound : injective key -> (forall p q, q \in moves p -> good p -> good q) ->
  forall S p, all_good S -> good p -> all_good (spread S p).
Proof.
move=> key_inj forth; rewrite /spread; elim: longest_path => //= fuel IH S p S_good p_good.
case: ifP => // _; have : all_good (add_key S (key p)) by move=> q /has_added_key [/key_inj -> | /S_good].
have : {in moves p, forall q, good q} by move=> q /forth; apply.
elim: (moves p) (add_key _ _) => //= q s IHs S' s_good S'_good.
by apply: IHs => [u us|]; [| apply: IH => //]; apply: s_good; rewrite inE ?us ?eqxx ?orbT.
Qed.

End Flood.
