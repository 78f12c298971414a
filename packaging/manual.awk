# Turns one of siolab's help texts into man macros: a usage line, paragraphs, headings that end in a colon,
# and indented rows of a term and its meaning.

function escape(text,    parts, count, i) {
    count = split(text, parts, "\\")
    text = parts[1]
    for (i = 2; i <= count; i++)
        text = text "\\e" parts[i]
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    gsub(/`/, "\\(ga", text)
    return text ~ /^\./ ? "\\&" text : text
}

function start_paragraph() {
    if (!in_paragraph && NR > 1)
        print ".PP"
    in_paragraph = 1
}

/^$/ { in_paragraph = 0; next }

/^Usage: / {
    print "\\fB" escape(substr($0, 8)) "\\fR"
    next
}

/^    / {
    sub(/^ +/, "")
    print escape($0)
    next
}

# The meaning starts after two spaces or, where the term fills its column, at the first capitalised word.
/^  / {
    row = substr($0, 3)
    cut = match(row, /  | [A-Z][a-z]/) ? RSTART : length(row) + 1
    meaning = substr(row, cut)
    sub(/^ +/, "", meaning)
    print ".TP\n\\fB" escape(substr(row, 1, cut - 1)) "\\fR"
    if (meaning != "")
        print escape(meaning)
    in_paragraph = 0
    next
}

/:$/ && !in_paragraph {
    print ".PP\n\\fI" escape($0) "\\fR"
    next
}

{
    start_paragraph()
    print escape($0)
}
