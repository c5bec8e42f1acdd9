% The weak condition, as the verifier of Lofberg and Qi tests it. It defines z_wL.

#include "direct.lp".

% ---- Definitions --------------------------------------------------------------------

% Among two-edges off a line, a complementary pair is one vertex, named by the lesser label.
complement(X,Y) :- facing(X,_,_,R,S), holds(R,Y), holds(S,Y).
vertex(X,Y)     :- complement(X,Y), Y < X.
vertex(X,X)     :- complement(X,Y), X < Y.
vertex(X,X)     :- facing(X,_,_,_,_), not complement(X,_).

% X points to Y when the companion of X is fully occupied and holds a half of Y.
points(U,V)  :- facing(X,_,_,R,S), filled(R), filled(S), holds(R,Y;S,Y), vertex(X,U), vertex(Y,V), U != V.
reaches(U,V) :- points(U,V).
reaches(U,W) :- reaches(U,V), points(V,W).

% Two edges are on a line if they share a row or a column; they see a hole if one lies in
% the rows of one edge and the columns of the other.
row(X,I)       :- holds((I,_),X).
column(X,K)    :- holds((_,K),X).
aligned(X,Y)   :- row(X,I), row(Y,I).
aligned(X,Y)   :- column(X,K), column(Y,K).
sees_hole(X,Y) :- cell(I,K,hole), row(X,I), column(Y,K).
blind(X,Y)     :- two_edge(X,_,_), holds(_,Y), not aligned(X,Y), not sees_hole(X,Y), not sees_hole(Y,X).

% ---- Conditions ---------------------------------------------------------------------

% No C4 of one-edges.
% @rule W1
violated("W1",Cells) :- c4(Cells), not off("W1").

% No two-edge off a line has two one-edges as its companion.
% @rule W2'
violated("W2'",(P,Q,R,S)) :- facing(_,P,Q,R,S), one_edge(R), one_edge(S), not off("W2'").

% No two-edge lies on a directed cycle.
% @rule W2
violated("W2",(P,Q,R,S)) :- facing(X,P,Q,R,S), vertex(X,U), reaches(U,U), not off("W2").

% Two edges on no common line, one of them a two-edge, see a hole.
% @rule W3
violated("W3",(P,Q,R))   :- blind(X,Y), two_edge(X,P,Q), holds(R,Y), one_edge(R), not off("W3").
% @rule W3
violated("W3",(P,Q,R,S)) :- blind(X,Y), two_edge(X,P,Q), two_edge(Y,R,S), X < Y, not off("W3").
