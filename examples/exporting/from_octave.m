% Writes flow.mat for heat in a rod of length 1 with cold ends, which decays like pi^2.
n = 101;
h = 0.01;
J = spdiags(ones(n, 1) * [-1 2 -1], -1:1, n, n) / h;
M = spdiags(ones(n, 1) * [1 4 1], -1:1, n, n) * h / 6;
boundary = [1 n];

free = setdiff(1:size(J, 1), boundary);
A = -J(free, free);
B = M(free, free);
save('-v7', 'flow.mat', 'A', 'B');
