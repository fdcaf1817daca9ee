set s 0
for {set round 0} {$round < 200} {incr round} {
    set l {}
    for {set i 1} {$i <= 2000} {incr i} {
        lappend l $i
    }
    incr s [llength $l]
}
return $s
