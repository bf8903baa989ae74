<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="cwb.doc.tok_form"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="form" xml:base="cwb.doc.tok.xml">
<feat xlink:href="#tok_7" value="&amp;amp;"/>
<feat xlink:href="#tok_8" value="old_moths"/>
</featList>
</paula>
