;;; flas-mode.el --- Major mode for FLAS  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; Highlighting and indentation for all five kinds of FLAS file, and the settings that let
;; `M-x eglot' start `flas-lsp' for a project's code and its HTML designs.

;;; Code:

(require 'seq)

(defvar eglot-server-programs)

;;;; Highlighting

(defvar flas-mode-syntax-table
  (let ((table (make-syntax-table)))
    (mapc (lambda (character) (modify-syntax-entry character "." table)) "+-*/%<>=&|!$\\\"'")
    (modify-syntax-entry ?\n ">" table)
    table)
  "Strings and comments depend on their place, so `flas--propertize' finds them.")

(defconst flas--propertize
  (syntax-propertize-rules
   ("^\\([^\t\n]\\).*" (1 "<"))
   ;; In a description or in expected text, quotes and slashes are only text.
   ("^\t\\(?:test\\|ignore\\) .*" (0 (ignore)))
   ("^\t\t\t+" (0 (ignore (and (not (looking-at-p "//")) (flas--beneath-match-p) (end-of-line)))))
   ("\\(/\\)/.*" (1 "<"))
   ("\\(\"\\)[^\"\n]*\\(\"\\)" (1 "\"") (2 "\""))
   ("\\('\\)[^'\n]*\\('\\)" (1 "\"") (2 "\"")))
  "Marks prose, comments and strings, none of which can span lines.")

(defun flas--beneath-match-p ()
  "Whether the nearest line above with at most two tabs is a `match' step."
  (save-excursion
    (save-match-data
      (and (re-search-backward "^\t\t?[a-z]" nil t) (looking-at-p "\t\tmatch ")))))

(defun flas--match-expected-text (limit)
  "Find a line of expected text before LIMIT."
  (let (found)
    (while (and (not found) (re-search-forward "^\t\t\t+\\(.+\\)" limit t))
      (setq found (flas--beneath-match-p)))
    found))

(defun flas--keyword (indent words &optional after)
  "A rule for WORDS, as keywords that follow INDENT and come before AFTER."
  `(,(concat "^" indent (regexp-opt words t) (or after "\\_>")) 1 font-lock-keyword-face))

(defconst flas--expression-rules
  '(("\\_<\\(?:True\\|False\\|Nil\\)\\_>" . font-lock-constant-face)
    ("\\_<[A-Z][[:alnum:]_]*" . font-lock-type-face)
    ("[^.]\\_<\\(cast\\|fromJson\\|istype\\|isa\\|type\\) +[[:alnum:]_([\"']" 1 font-lock-keyword-face)
    ("@[[:alnum:]_:.-]+" . font-lock-variable-name-face)
    ("<-\\|->\\|=>\\|<~" . font-lock-builtin-face)))

(defconst flas--source-rules
  `(,(flas--keyword "\t" '("struct" "entity" "union" "object" "agent" "card" "service" "contract"
                           "contract service" "contract handler")
                    " +[A-Z]")
    ,(flas--keyword "\t+" '("handler" "provides" "implements" "requires") " +[a-z0-9_.]*[A-Z]")
    ,(flas--keyword "\t\t" '("state") " *\\(?:$\\|//\\)")
    ("^\t+\\(method\\|ctor\\|acor\\|event\\|optional\\|template\\) +\\([a-z][[:alnum:]_-]*\\)"
     (1 font-lock-keyword-face) (2 font-lock-function-name-face))
    ("^\t\\([a-z][[:alnum:]_]*\\)" 1 font-lock-function-name-face)
    ,@flas--expression-rules))

(defconst flas--test-rules
  `(("^\t\\(test\\|ignore\\)\\_>\\(.*\\)" (1 font-lock-keyword-face) (2 font-lock-string-face))
    (flas--match-expected-text 1 font-lock-string-face)
    ,(flas--keyword "\t" '("configure" "finally" "protocol" "data"))
    ,(flas--keyword "\t\t" '("data" "assert" "identical" "shove" "invoke" "contract" "event" "input"
                             "expect" "close" "match" "newdiv" "render" "application" "route"
                             "login" "ajax"))
    ,(flas--keyword "\t\t\t\t?" '("subscribe" "responses"))
    ,@flas--expression-rules))

(defconst flas--assembly-rules
  `(,(flas--keyword "\t+" '("application" "library" "title" "baseuri" "routes" "route" "card"
                            "secure" "enter" "at" "exit")
                    "\\(?:$\\| +[^ <]\\)")
    ,@flas--expression-rules))

(defun flas--rules ()
  "The highlighting rules for the kind of file in this buffer."
  (pcase (downcase (or (file-name-extension (or buffer-file-name "")) ""))
    ((or "ut" "st" "pt") flas--test-rules)
    ("fa" flas--assembly-rules)
    (_ flas--source-rules)))

;;;; Indentation

(defun flas--indentation-above ()
  "The number of tabs before the nearest line of code above."
  (save-excursion
    (beginning-of-line)
    (if (re-search-backward "^\\(\t+\\)[^\t\n]" nil t) (length (match-string 1)) 1)))

(defun flas-indent-line ()
  "Indent a blank line as the code above.  On TAB, go through the depths that are possible.
Indentation is meaning, so no other command moves a line that has text."
  (let* ((above (flas--indentation-above))
         (start (line-beginning-position))
         (depth (save-excursion (goto-char start) (skip-chars-forward "\t")))
         (wanted (cond ((eq this-command 'indent-for-tab-command) (1+ (mod depth (1+ above))))
                       ((save-excursion (goto-char start) (looking-at-p "\t*$")) above)
                       (t depth))))
    (unless (= wanted depth)
      (save-excursion
        (goto-char start)
        (delete-char depth)
        (insert-before-markers (make-string wanted ?\t))))))

;;;; Projects and the language server

(defun flas--root-p (folder)
  "Whether FOLDER has a manifest, or both a design and a package."
  (let ((default-directory (expand-file-name folder)))
    (or (file-exists-p "flas.toml")
        (and (seq-some #'file-directory-p
                       (append (file-expand-wildcards "web*") (file-expand-wildcards "ui*")))
             (file-expand-wildcards "*/*.fl")))))

(defun flas-find-project (folder)
  "The FLAS project that FOLDER is in, for `project-find-functions'."
  (when-let* ((root (locate-dominating-file folder #'flas--root-p)))
    (cons 'transient root)))

;; Both come last: a repository stays one project, and other HTML keeps its own server.
(with-eval-after-load 'project
  (add-hook 'project-find-functions #'flas-find-project t))
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '((flas-mode mhtml-mode html-mode) "flas-lsp") t))

;;;###autoload
(define-derived-mode flas-mode prog-mode "FLAS"
  "Major mode for FLAS code, tests and assemblies."
  (setq-local indent-tabs-mode t
              tab-width 4
              indent-line-function #'flas-indent-line
              electric-indent-inhibit t
              comment-start "// "
              comment-start-skip "//+ *"
              syntax-propertize-function flas--propertize
              font-lock-defaults '(flas--rules)))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.\\(?:fl\\|ut\\|st\\|pt\\|fa\\)\\'" . flas-mode))

(provide 'flas-mode)

;;; flas-mode.el ends here
