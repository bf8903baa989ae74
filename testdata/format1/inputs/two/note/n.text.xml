<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE paula SYSTEM "paula_text.dtd">
<paula version="1.1">
<header paula_id="n.text" type="text"/>
<body>Zoë  doesn't
Trust &#129419; &#38; old moths.</body>
</paula>
