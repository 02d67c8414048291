# Turns tables, such as those in data/blocks, into C: NAME.tsv becomes NAME_text. See src/game/text_table.h.
BEGIN {
    print "/* Made by scripts/texts.awk. */"
    print "#include \"game/text_table.h\""
    print "#pragma GCC diagnostic ignored \"-Woverlength-strings\""
}

function end_text() {
    print "    ;\nconst Bytes " name "_text = {" name ", sizeof " name " - 1};"
}

FNR == 1 {
    if (NR > 1)
        end_text()
    name = FILENAME
    sub(/.*\//, "", name)
    sub(/\.tsv$/, "", name)
    print "\nstatic const uint8_t " name "[] ="
}

/^[^#]/ {
    gsub(/["\\]/, "\\\\&")
    print "    \"" $0 "\\n\""
}

END {
    end_text()
}
