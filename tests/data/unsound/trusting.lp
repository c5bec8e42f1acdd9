#include "closure.lp".

% Every two-edge is taken as resolved.
% @rule trusting cost 1
settled(P,Q) :- halves(P,Q).
