% The signed test of Lofberg and Qi: RW3+, and two rules about walks. It defines z_SL.

#include "closure.lp".

% ---- Definitions --------------------------------------------------------------------

% The sign rules work only on the pairs that the plain closure leaves.
left(P,Q) :- occupied(P), occupied(Q), P < Q, not settled(P,Q).

% arc(A,B,1): the pairs A and B are companions, so their defects are opposite.
% @rule transfer cost 1
arc((P,Q),(R,S),1) :- left(P,Q), companion(P,Q,R,S), not off(transfer).

% arc(A,B,0): they differ by the halves of a resolved two-edge, so their defects are equal.
% @rule saturation cost 0
across((P,Q),H,Q) :- left(P,Q), halves(P,H), same(P,H;H,P), H != Q, not off(saturation).
% @rule saturation cost 0
across((P,Q),P,H) :- left(P,Q), halves(Q,H), same(Q,H;H,Q), H != P, not off(saturation).
arc(A,(R,S),0)    :- across(A,R,S;A,S,R), R < S.

% walk(A,B,F): some walk from A to B flips an odd (F = 1) or even (F = 0) number of times.
walk(A,B,F) :- arc(A,B,F).
walk(A,C,0) :- walk(A,B,F), arc(B,C,F).
walk(A,C,1) :- walk(A,B,F), arc(B,C,G), F != G.

% ---- Rules --------------------------------------------------------------------------

% A defect that equals its own negative is 0.
% @rule odd cost 0
certified(P,Q) :- walk((P,Q),(P,Q),1), not off(odd).

% The defect of a two-edge is at most 0, so two opposite ones are both 0.
% @rule opposed cost 0
certified(P,Q) :- walk((P,Q),(R,S),1), halves(P,Q), halves(R,S), P != R, not off(opposed).

% What these two rules settle travels on along the arcs.
certified(P,Q) :- certified(R,S), arc((P,Q),(R,S),_).
