// ANTLR's tokens and precedence, a lazy loop, and a choice of more tokens than a tuple holds.
parser grammar Page;
options { tokenVocab = PageLexer; }

page : parts+=part* EOF ;
part : TEXT                         # Text
     | OPEN value=expr CLOSE        # Hole
     | OPEN 'raw' .*? ';' .*? CLOSE # Raw
     ;
expr : <assoc=right> expr '^' expr  # Power
     | '-' expr                     # Negation
     | left=expr op=('+' | MINUS) right=expr # Sum
     | ID                           # Name
     ;
