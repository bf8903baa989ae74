<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_feat.dtd">
<paula version="1.1">
<header paula_id="one.n.tok_pos"/>
<featList type="pos" xml:base="one.n.tok.xml" xmlns:xlink="http://www.w3.org/1999/xlink">
<feat xlink:href="#t2" value="VBZ"/>
<feat xlink:href="#t3" value="RB"/>
</featList>
</paula>
