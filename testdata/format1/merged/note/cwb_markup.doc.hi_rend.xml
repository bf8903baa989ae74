<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="cwb_markup.doc.hi_rend"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="rend" xml:base="cwb_markup.doc.hi.xml">
<feat xlink:href="#e4" value="bold"/>
</featList>
</paula>
