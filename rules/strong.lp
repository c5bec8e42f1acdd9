% The original condition of Qi, Cui and Xu (arXiv:2604.04111). It defines z_L.

#include "direct.lp".

% ---- Conditions ---------------------------------------------------------------------

% No C4 of one-edges.
% @rule S1
violated("S1",Cells) :- c4(Cells), not off("S1").

% No two-edge off a line has a fully occupied companion.
% @rule S2
violated("S2",(P,Q,R,S)) :- facing(_,P,Q,R,S), filled(R), filled(S), not off("S2").

% No cell (K,L) outside the rows and columns of a two-edge has all four crossings with them occupied.
% @rule S3
violated("S3",((I,J),(P,Q),(K,L),(K,J),(K,Q),(I,L),(P,L))) :-
    two_edge(_,(I,J),(P,Q)), filled((K,L)), K != I, K != P, L != J, L != Q,
    filled((K,J)), filled((K,Q)), filled((I,L)), filled((P,L)), not off("S3").
