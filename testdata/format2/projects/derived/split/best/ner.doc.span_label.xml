<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ner.doc.span_label"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="label" xml:base="ner.doc.span.xml">
<feat xlink:href="#span_1" value="PER"/>
<feat xlink:href="#span_2" value="LOC"/>
<feat xlink:href="#span_3" value="PER"/>
</featList>
</paula>
