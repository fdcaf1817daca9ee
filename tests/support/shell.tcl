# What the tests of moosh start from: common.tcl, a scratch folder, and ways to run the program.

source [file join [file dirname [info script]] common.tcl]

set moosh [file join [file dirname [lindex [package ifneeded moo [package present moo]] 1]] moosh]

close [file tempfile scratch]
file delete $scratch
file mkdir $scratch
set home [pwd]
cd $scratch

proc finishTests {} {
    cd $::home
    file delete -force $::scratch
    cleanupTests
}

proc getText {path} {
    set text [encoding convertfrom utf-8 [getBytes $path]]
    if {[testConstraint win]} {
        set text [string map {\r\n \n} $text]
    }
    string trimright $text \n
}

# The exit status of a script that ends a process.
proc statusOf {script} {
    try {
        uplevel 1 $script
        return 0
    } trap CHILDSTATUS {- options} {
        lindex [dict get $options -errorcode] 2
    }
}

# Reads what is left of a process's output, and returns its exit status.
proc statusAtEnd {pipe} {
    chan configure $pipe -blocking 1
    read $pipe
    statusOf {close $pipe}
}

# The exit status, standard output and standard error of moosh, given these bytes to read.
proc mooshReading {input args} {
    putBytes stdin $input
    set status [statusOf {exec $::moosh {*}$args <stdin >stdout 2>stderr}]
    list $status [getText stdout] [getText stderr]
}

proc moosh {args} {
    mooshReading "" {*}$args
}

# Saves a fresh world after running code in it, and giving it verbs as "object names code ...".
proc makeDatabase {path code {verbs {}}} {
    set world [moo world new]
    $world eval $code
    foreach {object names text} $verbs {
        $world eval -vars [list object:obj $object names $names lines:list [split $text \n]] {
            index = add_verb(object, {player, "rxd", names}, {"any", "any", "any"});
            set_verb_code(object, index, lines) && raise(E_INVARG);
        }
    }
    $world save $path
    $world destroy
    return $path
}

# Reads until the text matches a regular expression, and returns it. The deadline is there only so
# that a failure is not a hang.
proc readUntil {channel pattern} {
    chan configure $channel -blocking 0
    chan event $channel readable {set ::woken readable}
    set deadline [after 120000 {set ::woken late}]
    try {
        while {![regexp $pattern [append text [read $channel]]]} {
            if {[eof $channel]} {
                error "the end came before \"$pattern\": [string range $text end-500 end]"
            }
            vwait ::woken
            if {$::woken eq "late"} {
                error "\"$pattern\" never came: [string range $text end-500 end]"
            }
        }
        return $text
    } finally {
        after cancel $deadline
        chan event $channel readable ""
    }
}

proc sendSignal {name process} {
    exec sh -c "kill -$name $process"
}
