" Highlighting for all five kinds of FLAS file. No word is reserved, so a keyword is known by its
" place. The language server's semantic tokens refine this.
if exists('b:current_syntax')
  finish
endif

syntax match flasOperator '[-+*/%<>=!|&~]'
syntax match flasNumber '\v%(<\d+%(\.\d*)?|\w@1<!\.\d+)%([eE][+-]?\d+)?'
syntax match flasType '\<\u\w*'
syntax match flasAttribute '@\a[[:alnum:]_:.-]*'
syntax keyword flasConstant True False Nil
syntax region flasString start=+"+ skip=+""+ end=+"+ end=+$+
syntax region flasString start=+'+ skip=+''+ end=+'+ end=+$+
syntax match flasKeyword #\v\.@1<!<%(cast|fromJson|istype|isa|type)\ze\s+[[:alnum:]_("'[]#

let s:extension = tolower(expand('%:e'))
if s:extension =~# '^[usp]t$'
  syntax match flasKeyword '\v%(^\t)@2<=%(configure|finally|protocol|data)>'
  syntax match flasKeyword '\v%(^\t\t)@3<=%(data|assert|identical|shove|invoke|contract|event|input|expect|close|newdiv|render|application|route|login|ajax%(\s+%(create|pump))?)>%(\s*\<-)@!'
  syntax match flasKeyword '\v%(^\t{3,4})@5<=%(subscribe|responses)>'
  syntax region flasText matchgroup=flasKeyword start='\v%(^\t)@2<=test>' end='$'
  " These run on to the next line of code that is not beneath them.
  syntax region flasIgnored matchgroup=flasKeyword start='^\tignore\>' end='\v^\ze\t%(\s|//|$)@!' contains=flasProse
  syntax region flasExpected start='^\t\tmatch\>' end='\v^\ze\t\t?%(\s|//|$)@!' contains=flasMatch,flasExpectedLine,flasProse,flasComment
  syntax match flasMatch '\v^\t\tmatch>|<%(text|style|value|scroll|image|href|route|title|contains|fails)>' contained
  syntax match flasExpectedLine '\v^\t{3,}%(\s*//)@!.*' contained
elseif s:extension ==# 'fa'
  syntax match flasKeyword '\v%(^\t+)@<=%(application|library|title|baseuri|routes|route|card|secure|enter|at|exit)>%(\s*\<-|\.)@!'
else
  syntax match flasFunction '\v%(^\t)@2<=\l\w*'
  syntax match flasKeyword '\v%(^\t)@2<=%(struct|entity|union|object|agent|card|service|contract%(\s+%(service|handler))?)\ze\s+\u'
  syntax match flasKeyword '\v%(^\t+)@<=%(handler|provides|implements|requires)\ze\s+%(\l\w*\.)*\u'
  syntax match flasKeyword '\v%(^\t\t)@3<=state\ze\s*%(//|$)'
  syntax match flasKeyword '\v%(^\t+)@<=%(acor|%(method|ctor|event|optional|template)%(.*\s\=\s)@!)\ze\s+\l' nextgroup=flasName skipwhite
  syntax match flasName '\l[[:alnum:]_-]*' contained
endif

syntax match flasComment '//.*' contains=@Spell
syntax match flasProse '^[^\t].*' contains=@Spell
syntax sync minlines=100

highlight default link flasAttribute Identifier
highlight default link flasComment Comment
highlight default link flasProse Comment
highlight default link flasIgnored Comment
highlight default link flasConstant Constant
highlight default link flasFunction Function
highlight default link flasName Function
highlight default link flasKeyword Keyword
highlight default link flasMatch Keyword
highlight default link flasNumber Number
highlight default link flasOperator Operator
highlight default link flasString String
highlight default link flasText String
highlight default link flasExpectedLine String
highlight default link flasType Type

let b:current_syntax = 'flas'
