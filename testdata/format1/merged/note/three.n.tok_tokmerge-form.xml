<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="three.n.tok_tokmerge-form"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="form" xml:base="three.n.tok.xml">
<feat xlink:href="#t4" value="trust🦋"/>
<feat xlink:href="#t9" value=" "/>
</featList>
</paula>
