* local-mip: variable crates_of_12 "crates of 12"
* local-mip: row needs_a_depot "needs a depot"
* local-mip: row free_row "free row"
NAME          released sample FREE
OBJSENSE
    MAX
ROWS
 N  obj
 L  needs_a_depot
 G  load
 E  _c2
 G  rest
 L  free_row
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    open(north)  obj       -4
    open(north)  needs_a_depot  -5
    open(süd)  obj       -4
    open(süd)  needs_a_depot  -5
    crates_of_12  obj       5
    crates_of_12  needs_a_depot  1
    crates_of_12  load      1
    crates_of_12  _c2       1
    crates_of_12  free_row  1
    end       obj       -1
    end       rest      1
    end       free_row  1
    MARKER    'MARKER'                 'INTEND'
    flow      obj       2
    flow      load      2
    flow      _c2       -1
    flow      rest      0.1
    _x5       _c2       1
RHS
    RHS       obj       -11
    RHS       load      2
    RHS       rest      -1.5
    RHS       free_row  1e+30
RANGES
    RNG       load      18.5
BOUNDS
 UP BND       open(north)  1
 UP BND       open(süd)  1
 UP BND       crates_of_12  9
 LO BND       end       -3
 PL BND       end
 UP BND       flow      7.25
 FR BND       _x5
ENDATA
