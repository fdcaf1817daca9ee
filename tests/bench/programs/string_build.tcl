set total 0
for {set round 0} {$round < 2000} {incr round} {
    set s ""
    for {set i 1} {$i <= 300} {incr i} {
        append s "$i,"
    }
    incr total [string length $s]
}
return $total
