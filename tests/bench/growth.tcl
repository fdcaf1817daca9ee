# What ten times the size costs in time and memory. Each figure comes from a process of its own.

source [file join [file dirname [info script]] measure.tcl]

# A title, the smaller size, MOO code that prepares or its name, and the Tcl to measure.
# Both see `n`.
set workloads {
    "append to a list" 300000 {} {run {l = {}; for i in [1..n] l = {@l, i}; endfor}}
    "append to a string" 500000 {} {run {s = ""; for i in [1..n] s = s + "abcdefgh"; endfor}}
    "append to a list in a property" 300000 {add_property(#1, "p", {}, {#3, ""});}
        {run {for i in [1..n] #1.p = {@#1.p, i}; endfor}}
    "store into a map" 50000 {} {run {m = []; for i in [1..n] m[i] = i; endfor}}
    "index through a non-ASCII string" 300000 {}
        {run {s = ""; for i in [1..n] s = s + chr(233); endfor for i in [1..n] s[i]; endfor}}
    "create objects" 10000 {add_property(#1, "p", 0, {#3, "c"});}
        {run {for i in [1..n] create(#1); endfor}}
    "drop anonymous objects" 100000 {}
        {run {for i in [1..n] create(#1, 1); endfor}}
    "drop anonymous objects in cycles" 100000 {add_property(#1, "p", 0, {#3, "c"});}
        {run {for i in [1..n] a = create(#1, 1); a.p = {[1 -> a]}; endfor}}
    "chain anonymous objects" 20000 {add_property(#1, "p", 0, {#3, "c"});}
        {run {a = 0; for i in [1..n] b = create(#1, 1); b.p = a; a = b; endfor}}
    "recycle owners" 20000 {for i in [1..n] create(#1, create(#1)); endfor}
        {run {for i in [1..n] recycle(toobj(2 + 2 * i)); endfor}}
    "recycle children, first to last" 20000 crowd
        {run {for o in (children(#4)) recycle(o); endfor}}
    "recycle children, last to first" 20000 crowd
        {run {for o in (reverse(children(#4))) recycle(o); endfor}}
    "recycle players in any order" 20000 crowd
        {run {for o in (#5.mixed) recycle(o); endfor}}
    "move out of a room in any order" 20000 crowd
        {run {for o in (#5.mixed) move(o, #2); endfor}}
    "move to the front of a room" 20000 crowd
        {run {for o in (#5.mixed) move(o, #5, 1); endfor}}
    "change parents in any order" 20000 crowd
        {run {for o in (#5.mixed) chparent(o, #1); endfor}}
    "recycle a parent and a room" 20000 crowd
        {run {recycle(#4); recycle(#5);}}
    "add and read properties" 5000 {create(#1);}
        {run {for i in [1..n] add_property(#4, p = tostr(i), i, {#3, ""}); #4.(p); endfor}}
    "add and read inherited properties" 5000 {}
        {run {for i in [1..n] add_property(#1, p = tostr(i), i, {#3, ""}); #2.(p); endfor}}
    "delete inherited properties" 5000 define
        {run {for i in [0..n - 1] delete_property(#1, tostr(i * 7919 % n)); endfor}}
    "rename inherited properties" 5000 define
        {run {for p in (properties(#1)) set_property_info(#1, p, {#3, "", p + "x"}); endfor}}
    "add verbs" 20000 {}
        {run {for i in [1..n] add_verb(#1, {#3, "x", tostr(i)}, {"any", "any", "any"}); endfor}}
    "save a database" 10000 populate {$::world save $::database}
    "load a database" 10000 {} {moo world new -load $::database}
    "export to a folder" 2000 populate {$::world export $::database-[pid]}
    "load a folder" 2000 {} {moo world new -load [lindex [glob $::database-*] 0]}
}

# Players who are children of #4 and stand in #5, which lists them in a scattered order.
set preparations(crowd) {
    create(#1);
    add_property(create(#1), "mixed", {}, {#3, ""});
    for i in [0..n - 1]
        move(o = create(#4), #5);
        set_player_flag(o, 1);
        #5.mixed = {@#5.mixed, toobj(6 + i * 7919 % n)};
    endfor
}

set preparations(define) {
    add_property(#2, "own", 0, {#3, ""});
    for i in [0..n - 1] add_property(#1, tostr(i), i, {#3, ""}); endfor
}

set preparations(populate) {
    add_property(#1, "description", "", {#3, "rc"});
    for i in [1..n]
        o = create(i % 10 ? toobj(max(1, (i - 10) / 10 * 10 + 3)) | #1);
        o.name = tostr("thing ", i);
        o.description = {tostr("It is number ", i, "."), i};
        if (i % 10 == 0)
            add_verb(o, {#3, "rxd", "look"}, {"any", "none", "none"});
            set_verb_code(o, "look", {"return 1;"});
        endif
    endfor
}

proc run {code} {
    $::world eval -vars [list n:int $::n] $code
}

proc kilobytes {field} {
    regexp "$field:\\s*(\\d+)" [slurp /proc/self/status] -> size
    return $size
}

# The milliseconds that a script takes, and how far it raises the process's peak, in megabytes.
proc cost {script} {
    set before [kilobytes VmRSS]
    set time [lindex [time {uplevel #0 $script}] 0]
    list [expr {$time / 1000.0}] [expr {([kilobytes VmHWM] - $before) / 1024.0}]
}

proc inChild {args} {
    lindex [lsort -real -index 0 [lmap - {1 2 3 4 5} {
        exec [info nameofexecutable] [info script] {*}$args
    }]] 0
}

if {[lindex $argv 0] eq "core"} {
    puts [cost {moo world new -load [setting CORE]}]
} elseif {$argv ne ""} {
    lassign $argv index n database
    lassign [lrange $workloads $index+2 $index+3] prepare script
    set world [moo world new]
    run [expr {[info exists preparations($prepare)] ? $preparations($prepare) : $prepare}]
    puts [cost $script]
} else {
    heading work size "ms" "at ten times" "time" "memory"
    for {set index 0} {$index < [llength $workloads]} {incr index 4} {
        lassign [lrange $workloads $index end] title n
        lassign [inChild $index $n [scratchFile small.db]] time memory
        lassign [inChild $index [expr {10 * $n}] [scratchFile large.db]] tenTime tenMemory
        row $title $n $time $tenTime [format "%.1f x" [expr {$tenTime / $time}]] \
            [expr {$tenMemory < 1 ? "under 1 MB" : [format "%.1f x" [expr {$tenMemory / $memory}]]}]
    }
    if {[setting CORE] ne ""} {
        lassign [inChild core] load memory
        set world [moo world new -load [setting CORE]]
        heading [file tail [setting CORE]] ""
        row "first load in a process, ms" $load
        row "a later load, ms" {*}[race [list {[moo world new -load [setting CORE]] destroy}]]
        row "`clone`, ms" [expr {[lindex [time {[$world clone] destroy} 1000] 0] / 1000.0}]
        row "`save`, with its syncs, ms" {*}[race [list {$world save [scratchFile core.db]}]]
        row "memory added, MB" $memory
        foreach {server name} {TOASTSTUNT ToastStunt LAMBDAMOO LambdaMOO} {
            if {[setting $server] ne "" && [onServer $server [setting CORE] 0] eq "0"} {
                row "start-up of $name, ms" \
                    {*}[race [list [list onServer $server [setting CORE] 0]]]
            }
        }
    }
    file delete -force {*}[glob $scratch-*.db-*]
    removeScratchFiles
}
