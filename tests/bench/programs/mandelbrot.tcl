set inside 0
for {set py 0} {$py < 200} {incr py} {
    for {set px 0} {$px < 200} {incr px} {
        set cx [expr {$px / 100.0 - 1.5}]
        set cy [expr {$py / 100.0 - 1.0}]
        set x [set y 0.0]
        for {set n 0} {$n < 100 && $x * $x + $y * $y <= 4.0} {incr n} {
            set t [expr {$x * $x - $y * $y + $cx}]
            set y [expr {2.0 * $x * $y + $cy}]
            set x $t
        }
        incr inside [expr {$n == 100}]
    }
}
return $inside
