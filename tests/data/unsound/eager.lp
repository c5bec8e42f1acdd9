#include "closure.lp".

% Saturation that does not wait for the two-edge to be resolved.
% @rule eager cost 0
settled(H,Q) :- settled(P,Q), halves(P,H), Q != H.
