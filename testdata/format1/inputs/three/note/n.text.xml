<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE paula SYSTEM "paula_text.dtd">
<paula version="1.1">
<header paula_id="n.text" type="text"/>
<body>Zoë  doesn't trust🦋 &amp; old moths. </body>
</paula>
