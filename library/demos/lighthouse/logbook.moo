object LOGBOOK
  name: "logbook"
  parent: #1
  location: KITCHEN
  owner: #3
  readable: true

  property entries (owner: #3, flags: "r") = {"Fog. Ate the last biscuit."};

  override description = "The keeper's log, swollen with salt. You could read it.";

  verb read (this none none) owner: #3 flags: "rd"
    for entry in (this.entries)
      player:tell(entry);
    endfor
  endverb

  verb record (this none this) owner: #3 flags: "rxd"
    {entry} = args;
    if (caller_perms() != $keeper && !caller_perms().wizard)
      raise(E_PERM, "Only the keeper writes in the log.");
    endif
    this.entries = {@this.entries, entry};
    return length(this.entries);
  endverb
endobject
