;;; flas-mode-test.el --- Tests of flas-mode  -*- lexical-binding: t -*-

;;; Commentary:

;; Run these with `cargo xtask test-emacs', which puts the server on the PATH and names a copy of
;; `test-data/editor-project' in FLAS_PROJECT.

;;; Code:

(require 'eglot)
(require 'ert)
(require 'flas-mode)

(defun flas-test--go-to (text)
  (goto-char (point-min))
  (let (case-fold-search) (search-forward text))
  (goto-char (match-beginning 0)))

(defun flas-test--faces (file text &rest words)
  "The face of each of WORDS, without its prefix and suffix, if FILE held TEXT."
  (with-temp-buffer
    (insert text)
    (let ((buffer-file-name file))
      (flas-mode)
      (font-lock-ensure))
    (mapcar (lambda (word)
              (let ((face (symbol-name (get-text-property (flas-test--go-to word) 'face))))
                (intern (replace-regexp-in-string "font-lock-\\|-face" "" face))))
            words)))

(ert-deftest flas-highlights-source ()
  (should (equal (flas-test--faces
                  "a.fl" "It's prose\n\tcard Box // it's\n\tunion a = \"x // y\" ++ z\n\tf = 'open\n\tg = w"
                  "prose" "card" "Box" "it's" "union" "// y" "z" "w")
                 '(comment keyword type comment function-name string nil nil))))

(ert-deftest flas-highlights-tests ()
  (should (equal (flas-test--faces
                  "a.ut" "\ttest a // b\n\t\tmatch c text\n\t\t\tHi // d\n\t\tassert q\n\t\t\tBox // z"
                  "test" "b" "match" "Hi" "d" "assert" "Box" "z")
                 '(keyword string keyword string string keyword type comment))))

(ert-deftest flas-indents-only-when-asked ()
  (with-temp-buffer
    (flas-mode)
    (insert "Prose\n\tf = g\n\t\tg = 1\n\t\t  + 2")
    (indent-region (point-min) (point-max))
    (newline-and-indent)
    (insert "h = 3")
    (should (equal (buffer-string) "Prose\n\tf = g\n\t\tg = 1\n\t\t  + 2\n\t\th = 3"))
    (let ((this-command 'indent-for-tab-command))
      (should (equal (mapcar (lambda (_) (flas-indent-line) (current-indentation)) '(1 2 3))
                     '(12 4 8))))))

(defun flas-test--eventually (condition)
  (with-timeout (30 (ert-fail "timed out"))
    (while (not (funcall condition)) (accept-process-output nil 0.05))))

(ert-deftest flas-talks-to-the-server ()
  (let* ((default-directory (file-name-as-directory (getenv "FLAS_PROJECT")))
         (project-find-functions '(flas-find-project))
         (create-lockfiles nil)
         (eglot-sync-connect t)
         (card (find-file-noselect "shop/basket.fl"))
         (design (find-file-noselect "web/index.html")))
    (with-current-buffer card
      (apply #'eglot (eglot--guess-contact))
      (flas-test--go-to "Till till")
      (let ((target (xref-item-location (car (xref-backend-definitions 'eglot "Till")))))
        (should (string-suffix-p "shop/till.fl" (xref-location-group target))))
      (flymake-start))
    (with-current-buffer design
      (flas-test--go-to "total")
      (insert "sub")
      (eglot--signal-textDocument/didChange))
    (with-current-buffer card
      (flas-test--eventually
       (lambda () (flymake-diagnostics (flas-test--go-to "total <-") (line-end-position))))
      (eglot-shutdown (eglot-current-server)))))

;;; flas-mode-test.el ends here
