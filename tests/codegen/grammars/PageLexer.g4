lexer grammar PageLexer;

OPEN : '{' -> pushMode(Code) ;
TEXT : [a-z ]+ ;

mode Code;
CLOSE : '}' -> popMode ;
RAW : 'raw' ; END : ';' ; POWER : '^' ; PLUS : '+' ; MINUS : '-' ;
D0 : '0' ; D1 : '1' ; D2 : '2' ; D3 : '3' ; D4 : '4' ; D5 : '5' ; D6 : '6' ; D7 : '7' ; D8 : '8' ; D9 : '9' ;
ID : [a-z]+ ;
COMMENT : '/*' .*? '*/' -> skip ;
SPACE : ' ' -> skip ;
