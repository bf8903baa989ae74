<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="cwb.doc.tok_lemma"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="lemma" xml:base="cwb.doc.tok.xml">
<feat xlink:href="#tok_1" value="Zoë"/>
<feat xlink:href="#tok_3" value="'"/>
<feat xlink:href="#tok_4" value="t␁"/>
<feat xlink:href="#tok_5" value="trust"/>
<feat xlink:href="#tok_6" value="&lt;unknown>"/>
<feat xlink:href="#tok_7" value="&amp;amp;"/>
<feat xlink:href="#tok_8" value="moth"/>
<feat xlink:href="#tok_9" value="."/>
</featList>
</paula>
