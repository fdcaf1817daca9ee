set s 0
for {set i 1} {$i <= 6000000} {incr i} {
    set s [expr {($s + $i * 3) % 1000003}]
}
return $s
