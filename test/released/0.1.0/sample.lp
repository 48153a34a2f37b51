\ Problem name: released sample
\ local-mip: variable open_s_d_ "open(s\u00fcd)"
\ local-mip: variable crates_of_12 "crates of 12"
\ local-mip: variable _end "end"
\ local-mip: row needs_a_depot "needs a depot"
\ local-mip: row free_row "free row"
\ local-mip: constant constant
\ local-mip: range load load_upper
Maximize
 obj: - 4 open(north) - 4 open_s_d_ + 5 crates_of_12 - 1 _end + 2 flow + 0 _x5 + 11 constant
Subject To
 needs_a_depot: - 5 open(north) - 5 open_s_d_ + 1 crates_of_12 <= 0
 load: + 1 crates_of_12 + 2 flow >= 2
 load_upper: + 1 crates_of_12 + 2 flow <= 20.5
 _c2: + 1 crates_of_12 - 1 flow + 1 _x5 = 0
 rest: + 1 _end + 0.1 flow >= -1.5
 free_row: + 1 crates_of_12 + 1 _end >= -1e+30
Bounds
 0 <= open(north) <= 1
 0 <= open_s_d_ <= 1
 0 <= crates_of_12 <= 9
 _end >= -3
 0 <= flow <= 7.25
 _x5 free
 constant = 1
Generals
 open(north) open_s_d_ crates_of_12 _end
End
