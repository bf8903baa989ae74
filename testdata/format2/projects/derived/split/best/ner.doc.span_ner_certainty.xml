<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ner.doc.span_ner_certainty"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="ner_certainty" xml:base="ner.doc.span.xml">
<feat xlink:href="#span_1" value="1"/>
<feat xlink:href="#span_2" value="1"/>
<feat xlink:href="#span_3" value="1"/>
</featList>
</paula>
