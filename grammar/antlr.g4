/* The notation of ANTLR 4, as Parsling reads it.

   What this grammar does not say:
   1. A range does not run backwards, and it goes from one character to another.
   2. In a lexer rule, `~` excludes only single characters and sets.
   3. The escapes of letters are \n, \r, \t, \b, \f and \u, and \p and \P in a set.
   4. A name may hold any Unicode letter or digit, and a keyword is one only where it fits.
   5. Code may hold strings and comments with braces in them, and nested square brackets. */
grammar Antlr;

grammarSpec  : declaration* EOF ;
declaration  : ('lexer' | 'parser')? 'grammar' name ';'
             | optionsSpec
             | 'import' imported (',' imported)* ';'
             | ('tokens' | 'channels') OPEN (name (',' name)* ','?)? CLOSE
             | namedAction
             | 'mode' name ';'
             | parserRule
             | lexerRule
             ;
imported     : (name '=')? name ;
optionsSpec  : 'options' OPEN (name '=' optionValue ';')* CLOSE ;
optionValue  : name | STRING | NUMBER ;
namedAction  : '@' (name '::')? name code ;
name         : RULE_NAME | TOKEN_NAME ;

parserRule   : RULE_NAME prequel* ':' labelled ('|' labelled)* ';' handler* ;
prequel      : optionsSpec | namedAction | ('returns' | 'locals')? BRACKETS | 'throws' name (',' name)* ;
handler      : ('catch' BRACKETS | 'finally') code ;
labelled     : alternative ('#' name)? ;
alternative  : elementOptions? (element | action)* ;
element      : (name ('=' | '+='))? atom elementOptions? suffix? ;
atom         : RULE_NAME BRACKETS? | terminal | '.' | '~' (terminal | '(' terminal ('|' terminal)* ')')
             | '(' alternative ('|' alternative)* ')'
             ;
terminal     : TOKEN_NAME | STRING ;
suffix       : ('?' | '*' | '+') '?'? ;
action       : code ('?' elementOptions?)? ;
elementOptions : '<' name ('=' optionValue)? (',' name ('=' optionValue)?)* '>' ;

lexerRule    : 'fragment'? TOKEN_NAME optionsSpec? ':' commanded ('|' commanded)* ';' ;
commanded    : pattern ('->' command (',' command)*)? ;
pattern      : (part suffix? | action)* ;
part         : TOKEN_NAME | member | '.' | '~' (member | '(' member ('|' member)* ')') | '(' pattern ('|' pattern)* ')' ;
member       : STRING ('..' STRING)? | BRACKETS ;
command      : 'skip' | 'more' | 'popMode' | ('type' | 'channel' | 'mode' | 'pushMode') '(' (name | NUMBER) ')' ;

/* Code in the target language. */
code         : OPEN (code | name | NUMBER | '(' | ')' | ';' | '=' | '.' | ',')* CLOSE ;

OPEN       : '{' ;
CLOSE      : '}' ;
RULE_NAME  : [a-z] [a-zA-Z0-9_]* ;
TOKEN_NAME : [A-Z] [a-zA-Z0-9_]* ;
NUMBER     : [0-9]+ ;
STRING     : '\'' (ESCAPE | ~['\r\n\\])* '\'' ;
/* A set in a lexer rule, and arguments in a parser rule. */
BRACKETS   : '[' (ESCAPE | ~[\u005B\]\r\n\\])* ']' ;
COMMENT    : ('/*' .*? '*/' | '//' ~[\r\n]*) -> skip ;
SPACE      : [ \t\r\n]+ -> skip ;

fragment ESCAPE : '\\' ~[\r\npP] ;
