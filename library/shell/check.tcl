# moosh check: reports errors and warnings in source files, folders and databases.

::moo::shell::use bodies
::moo::shell::use expected
::moo::shell::use folders
::moo::shell::use world

proc ::moo::shell::check::main {words} {
    set given [options words {-db -encoding}]
    if {[llength $words] == 0} {
        usageError "name at least one file"
    }
    set world ""
    if {[dict exists $given -db]} {
        set world [::moo::shell::world::create $given]
    }
    # A database among the files takes -encoding for itself, as one that -db names does.
    foreach path $words {
        if {![catch {IsDatabase $path} isDatabase] && $isDatabase} {
            dict set given -db $path
        }
    }
    if {$world ne ""} {
        return [Together $words $given $world]
    }
    eachFile path $words {
        set own [WorldOf $path]
        if {$own eq ""} {
            ::moo::shell::folders::eachSource file [list $path] {
                One $file [Read $file $given] $given {}
            }
        } else {
            Together [list $path] $given $own 1
        }
    }
}

# The world that a folder holds, or "" if it is not a whole one.
proc ::moo::shell::check::WorldOf {path} {
    if {$path eq "-" || ![file isdirectory $path]} {
        return ""
    }
    try {
        set world [moo world new -log list -load $path]
    } trap MOO {} {
        return ""
    }
    if {![catch {$world eval {#0.name}}]} {
        return $world
    }
    $world destroy
}

proc ::moo::shell::check::Read {path given} {
    expr {[IsDatabase $path] ? "" : [dict get [readSource $path $given] code]}
}

# `around` is as for bodies::outline. Returns the status.
proc ::moo::shell::check::One {path text given around} {
    if {[IsDatabase $path]} {
        return [Database $path $given]
    }
    Report [sourceName $path] [Findings $text $around]
}

# Checks files against a world and each other, and destroys the world. With `isLoaded`, the world
# was loaded from these files, so it already has what they define.
proc ::moo::shell::check::Together {paths given world {isLoaded 0}} {
    set texts {}
    try {
        set status [::moo::shell::folders::eachSource path $paths {
            dict set texts $path [Read $path $given]
            expr {0}
        }]
        set around [list $world [expr {$isLoaded
            ? [::moo::shell::expected::added [join [dict values $texts] \n]]
            : [Define $world $texts]}]]
        dict for {file text} $texts {
            set status [expr {[eachFile path [list $file] {One $path $text $given $around}]
                || $status}]
        }
    } finally {
        $world destroy
    }
    return $status
}

# Imports the object files, and returns what else the files define.
proc ::moo::shell::check::Define {world texts} {
    set expected {}
    set objects {}
    dict for {path text} $texts {
        switch -- [dict get [::moo::shell::bodies::outline $text] kind] {
            code {lappend expected {*}[::moo::shell::expected::inCode $text]}
            dump {lappend expected {*}[::moo::shell::expected::inDump $text]}
            objects {dict set objects $path $text}
        }
    }
    if {[dict size $objects] > 0 && [catch {$world import {*}[dict keys $objects]}]} {
        foreach text [dict values $objects] {
            lappend expected {*}[::moo::shell::expected::inObjects $text]
        }
    }
    lsort -unique $expected
}

proc ::moo::shell::check::IsDatabase {path} {
    expr {[string match -nocase *.db $path] && ![file isdirectory $path]
        || [moo::source::databaseFormat $path] ne ""}
}

proc ::moo::shell::check::Findings {text around} {
    set outline [::moo::shell::bodies::outline $text $around]
    lassign $around world expected
    switch -- [dict get $outline kind] {
        code {
            if {$world eq ""} {
                return [moo check $text]
            }
            return [$world check -script 1 -expect $expected $text]
        }
        dump {
            set inner [InDump [split $text \n] [dict get $outline bodies] $world $expected]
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
proc ::moo::shell::check::InDump {lines bodies world expected} {
    set findings {}
    set options [list -names [expr {$world ne ""}] -expect $expected]
    set checker [expr {$world eq "" ? [moo world new] : [$world clone]}]
    try {
        foreach body $bodies {
            foreach finding [$checker check {*}$options [::moo::shell::bodies::code $lines $body]] {
                lappend findings [dict incr finding line [lindex $body 0]]
            }
        }
    } finally {
        $checker destroy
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
    set intact [$world clone]
    set status 0
    try {
        # Otherwise the database's own verbs could stand in for the functions used here.
        $world eval {`$server_options = #-1 ! ANY'; load_server_options();}
        set last [$world eval {toint(max_object())}]
        set verbs {}
        set expected {}
        for {set id 0} {$id <= $last} {incr id} {
            foreach verb [Verbs $world #$id] {
                lassign $verb names flags lines
                set code [join $lines \n]
                lappend verbs $path:#$id:[regsub { .*} $names ""] [string match *d* $flags] $code
                lappend expected {*}[::moo::shell::expected::added $code]
            }
        }
        set expected [lsort -unique $expected]
        foreach {place isDebug code} $verbs {
            set findings [$intact check -debug $isDebug -expect $expected $code]
            set status [expr {[Report $place $findings] || $status}]
        }
    } finally {
        $world destroy
        $intact destroy
    }
    return $status
}

# The names, flags and lines of each verb. verb_code() gives its own text if it does not compile.
proc ::moo::shell::check::Verbs {world object} {
    $world eval -vars [list object:obj $object] {
        found = {};
        for i in [1..valid(object) ? length(verbs(object)) | 0]
            info = verb_info(object, i);
            found = {@found, {info[3], info[2], verb_code(object, i)}};
        endfor
        found
    }
}
