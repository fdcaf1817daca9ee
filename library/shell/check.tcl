# moosh check: reports errors and warnings in source files, folders and databases.

::moo::shell::use bodies
::moo::shell::use folders
::moo::shell::use world

proc ::moo::shell::check::main {words} {
    set given [options words -encoding]
    foreach path $words {
        if {![catch {IsDatabase $path} isDatabase] && $isDatabase} {
            dict set given -db $path
        }
    }
    ::moo::shell::folders::eachSource path $words {
        if {[IsDatabase $path]} {
            Database $path $given
        } else {
            Report [sourceName $path] [Findings [dict get [readSource $path $given] code]]
        }
    }
}

proc ::moo::shell::check::IsDatabase {path} {
    expr {[string match -nocase *.db $path] && ![file isdirectory $path]
        || [moo::source::databaseFormat $path] ne ""}
}

proc ::moo::shell::check::Findings {text} {
    set outline [::moo::shell::bodies::outline $text]
    switch -- [dict get $outline kind] {
        code {
            return [moo check $text]
        }
        dump {
            set inner [InDump [split $text \n] [dict get $outline bodies]]
        }
        objects {
            set inner [concat {*}[lmap body [dict get $outline bodies] {lindex $body 3}]]
        }
    }
    set numbered [lmap finding [concat $inner [dict get $outline findings]] {
        list [dict get $finding line] $finding
    }]
    lmap entry [lsort -integer -index 0 $numbered] {lindex $entry 1}
}

# A world checks code as a verb, which cannot end in a bare expression.
proc ::moo::shell::check::InDump {lines bodies} {
    set findings {}
    set world [moo world new]
    try {
        foreach body $bodies {
            foreach finding [$world check [::moo::shell::bodies::code $lines $body]] {
                lappend findings [dict incr finding line [lindex $body 0]]
            }
        }
    } finally {
        $world destroy
    }
    return $findings
}

# Returns 1 if there is an error among the findings.
proc ::moo::shell::check::Report {place findings} {
    set status 0
    foreach finding $findings {
        say [::moo::shell::bodies::describe $place $finding]
        set status [expr {$status || [dict get $finding severity] eq "error"}]
    }
    return $status
}

proc ::moo::shell::check::Database {path given} {
    set world [::moo::shell::world::create [dict replace $given -db $path]]
    set status 0
    try {
        # Otherwise the database's own verbs could stand in for the functions used here.
        $world eval {`$server_options = #-1 ! ANY'; load_server_options();}
        set last [$world eval {toint(max_object())}]
        for {set id 0} {$id <= $last} {incr id} {
            foreach verb [Verbs $world #$id] {
                lassign $verb names lines
                set place $path:#$id:[regsub { .*} $names ""]
                set code [join $lines \n]
                set findings [concat [$world check $code] [UnknownCalls $world $lines]]
                set status [expr {[Report $place $findings] || $status}]
            }
        }
    } finally {
        $world destroy
    }
    return $status
}

# verb_code() lists a call of an unknown function as call_function("name"), which compiles.
proc ::moo::shell::check::UnknownCalls {world lines} {
    set findings {}
    foreach index [lsearch -all $lines {*call_function("*}] {
        set line [lindex $lines $index]
        foreach token [lsearch -all -inline -index 0 [moo tokens $line] function] {
            set first [lindex $token 1]
            if {[regexp -start $first {\Acall_function\("(\w+)"[,)]} $line - name]
                    && [$world eval -vars [list name $name] {!`function_info(name) ! ANY'}]} {
                lappend findings [dict create line [expr {$index + 1}] column [expr {$first + 1}] \
                    severity warning message "unknown built-in function \"$name\""]
            }
        }
    }
    return $findings
}

# The names and lines of each verb. verb_code() gives a verb's own text if it does not compile.
proc ::moo::shell::check::Verbs {world object} {
    $world eval -vars [list object:obj $object] {
        found = {};
        for i in [1..valid(object) ? length(verbs(object)) | 0]
            found = {@found, {verb_info(object, i)[3], verb_code(object, i)}};
        endfor
        found
    }
}
