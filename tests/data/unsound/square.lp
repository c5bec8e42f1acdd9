% Unsound: a closed walk of four rectangles flips an even number of times. It needs 16 cells.
#include "closure.lp".
diag(P,Q,R,S) :- companion(P,Q,R,S; Q,P,R,S; P,Q,S,R; Q,P,S,R).
res(P,H) :- halves(P,H), settled(P,H).
step(P,Q,C,D) :- diag(P,Q,A,B), res(A,C), res(B,D).
% @rule square
settled(P,Q) :- step(P,Q,C,D), step(C,D,G,H), step(G,H,K,L), step(K,L,P,Q), P != Q, P != C, P != D, P != G, P != H, 
P != K, P != L, Q != C, Q != D, Q != G, Q != H, Q != K, Q != L, C != D, C != G, C != H, C != K, C != L, D != G, D 
!= H, D != K, D != L, G != H, G != K, G != L, H != K, H != L, K != L.
