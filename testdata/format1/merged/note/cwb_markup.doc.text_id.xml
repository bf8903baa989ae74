<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="cwb_markup.doc.text_id"/>
<featList xmlns:xlink="http://www.w3.org/1999/xlink" type="id" xml:base="cwb_markup.doc.text.xml">
<feat xlink:href="#e1" value="note"/>
</featList>
</paula>
