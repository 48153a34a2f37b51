Maximize
 obj: 2 x + 3 y
Subject To
 c: x + y <= 3
Bounds
 y <= 1
General
 x y
End
