\ A bakery plans one night: which products to set the line up for, and how many trays of each to bake.
\ Setting up for a product costs money and oven time. Extra oven hours can be bought.
Maximize
 profit: 31 bread + 44 croissant + 38 bagel + 57 cake + 26 roll
   - 60 make_bread - 150 make_croissant - 90 make_bagel - 210 make_cake - 40 make_roll
   - 45 overtime
Subject To
 oven_minutes: 18 bread + 12 croissant + 14 bagel + 35 cake + 9 roll
   + 20 make_bread + 30 make_croissant + 25 make_bagel + 45 make_cake + 15 make_roll - 60 overtime <= 720
 flour_kg: 6 bread + 3 croissant + 5 bagel + 2 cake + 4 roll <= 210
 butter_kg: 0.2 bread + 1.8 croissant + 0.3 bagel + 1.5 cake + 0.4 roll <= 42
 \ Nothing is baked without its set-up, nor beyond what sells.
 bread_demand: bread - 20 make_bread <= 0
 croissant_demand: croissant - 18 make_croissant <= 0
 bagel_demand: bagel - 15 make_bagel <= 0
 cake_demand: cake - 10 make_cake <= 0
 roll_demand: roll - 25 make_roll <= 0
 standing_order: bread + roll >= 12
 staff: make_bread + make_croissant + make_bagel + make_cake + make_roll <= 3
Bounds
 overtime <= 2
General
 bread croissant bagel cake roll
Binary
 make_bread make_croissant make_bagel make_cake make_roll
End
