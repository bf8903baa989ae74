<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="x.doc.tok_deprel"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="deprel" xml:base="x.doc.tok.xml">
<feat xlink:href="#tok_4" value="DEP"/>
</featList>
</paula>
