<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="ud.doc.tok_empty"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="empty" xml:base="ud.doc.tok.xml">
<feat xlink:href="#tok_7" value="6.1"/>
</featList>
</paula>
