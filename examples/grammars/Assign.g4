grammar Assign;

file       : assignment* EOF ;
assignment : name=ID '=' value=expr ';' ;
expr       : expr '*' expr  # Product
           | expr '+' expr  # Sum
           | NUMBER         # Number
           ;

ID      : [a-z]+ ;
NUMBER  : [0-9]+ ;
COMMENT : '/*' .*? '*/' -> skip ;
SPACE   : [ \t\r\n]+ -> skip ;
