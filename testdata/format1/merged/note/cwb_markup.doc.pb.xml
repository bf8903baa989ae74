<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_mark.dtd">
<paula version="1.1">
<header paula_id="cwb_markup.doc.pb"/>
<markList xmlns:xlink="http://www.w3.org/1999/xlink" type="pb" xml:base="merged.term.xml">
<mark id="e3" xlink:href="#term_8"/>
</markList>
</paula>
