Variable name  Variable value
open(north) 1
open(süd) 1
crates of 12 9
end -2
flow 5.750000499999999
_x5 -3.2499995000000013
