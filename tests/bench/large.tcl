# Loading large worlds of several shapes, beside the servers: processor time, and resident memory at
# its peak and once loaded. The arguments are the number of objects, and any shapes to keep to.

source [file join [file dirname [info script]] measure.tcl]

# `share` is a shape's part of the number of objects. The instances have `properties` properties, of
# which `set` are not clear, with values of the `kinds` in turn. One in `verbed` has three verbs.
set shapes {
    mixed   {share 1.0 properties 36 set 6 verbed 50
        kinds {aliases prose number stock objects object}}
    bare    {share 1.0 properties 3 set 0 kinds {} verbed 0}
    clear   {share 0.3 properties 120 set 0 kinds {} verbed 0}
    strings {share 0.5 properties 12 set 12 kinds {prose word} verbed 0}
    verbs   {share 0.2 properties 3 set 0 kinds {} verbed 1}
}

proc generate {count shape} {
    set world [moo world new -ticks 0 -seconds 0]
    $world eval -vars [dict with shape {list count:int $count properties:int $properties \
        filled:int $set kinds:list $kinds verbed:int $verbed}] [slurp $::here/large.moo]
    return $world
}

proc loaderOf {peer database} {
    if {$peer ne "moo"} {
        return [serverCommand $peer $database]
    }
    set script [scratchFile load.tcl]
    set channel [open $script w]
    puts $channel {
        package require moo
        set world [moo world new -load [lindex $argv 0]]
        puts "=> [$world eval [string range [gets stdin] 1 end]]"
        gets stdin
    }
    close $channel
    list [info nameofexecutable] $script $database
}

# The seconds and the two sizes in megabytes of a process that has loaded a database.
proc measureLoad {peer database lastObject} {
    set process [open |[list {*}[loaderOf $peer $database] 2>@1] r+]
    puts $process ";max_object()"
    flush $process
    set answer nothing
    while {[gets $process line] >= 0 && ![regexp {=> (#\d+)} $line -> answer]} {}
    expect "$peer's last object" $lastObject $answer
    set status [slurp /proc/[pid $process]/status]
    set nanoseconds [lindex [slurp /proc/[pid $process]/schedstat] 0]
    puts $process abort
    flush $process
    read $process
    catch {close $process}
    list [expr {$nanoseconds / 1e9}] {*}[lmap field {VmHWM VmRSS} {
        expr {[lindex [regexp -inline "$field:\\s*(\\d+)" $status] 1] / 1024.0}
    }]
}

# Ours as a fraction of a server's, on the same file.
proc against {server world format lastObject {ours {}}} {
    if {[setting $server] eq ""} {
        return -
    }
    set database [scratchFile $format.db]
    if {$ours eq ""} {
        $world save $database -format $format
        set ours [measureLoad moo $database $lastObject]
    }
    join [lmap our $ours their [measureLoad $server $database $lastObject] {
        format %.2f [expr {$our / $their}]
    }] {, }
}

if {![file exists /proc/self/schedstat]} {
    puts "\nLarge worlds are measured only on Linux."
    return
}
set chosen [lassign $argv size]
heading shape objects "file, MB" "load, s" "peak, MB" "loaded, MB" \
    "of ToastStunt's" "of LambdaMOO's"
dict for {name shape} $shapes {
    if {$chosen ne "" && $name ni $chosen} {
        continue
    }
    set count [expr {round([dict get $shape share] * ($size eq "" ? 100000 : $size))}]
    set world [generate $count $shape]
    set last [$world eval max_object()]
    set database [scratchFile 17.db]
    $world save $database -format 17
    set ours [measureLoad moo $database $last]
    row $name $count [expr {[file size $database] / 1048576.0}] {*}$ours \
        [against TOASTSTUNT $world 17 $last $ours] [against LAMBDAMOO $world 4 $last]
    $world destroy
}
puts "\nThe last columns give our time, peak and loaded size as fractions of the server's."
removeScratchFiles
