;;; Drives gander through Emacs's two modes, and prints what Emacs understood as JSON. -*- lexical-binding: t -*-
(require 'gdb-mi)
(require 'json)

(defvar drive-seen nil)

(defun drive-text (buffer)
  (if (and buffer (get-buffer buffer))
      (with-current-buffer buffer (buffer-substring-no-properties (point-min) (point-max)))
    ""))

(defun drive-wait (what predicate)
  (let ((deadline (+ (float-time) 30)))
    (while (not (funcall predicate))
      (when (> (float-time) deadline)
        (error "Gave up waiting for %s, after:\n%s" what (drive-text gud-comint-buffer)))
      (accept-process-output nil 0.02)
      (sit-for 0.01))))

(defun drive-note (name value)
  (push (cons name value) drive-seen))

(defun drive-note-buffer (name buffer pattern)
  "Notes the text of the buffer that the function BUFFER gives, once it has PATTERN."
  (drive-wait name (lambda () (string-match-p pattern (drive-text (funcall buffer)))))
  (drive-note name (drive-text (funcall buffer))))

(defun drive-arrow ()
  "The file and line at which Emacs draws its arrow."
  (let ((buffer (and gud-overlay-arrow-position (marker-buffer gud-overlay-arrow-position))))
    (when buffer
      (with-current-buffer buffer
        (format "%s:%d" buffer-file-name (line-number-at-pos gud-overlay-arrow-position))))))

(defun drive-settle ()
  (drive-wait "the answers to Emacs's own commands" (lambda () (null gdb-handler-list))))

(defun drive-type (line)
  (drive-settle)
  (with-current-buffer gud-comint-buffer
    (goto-char (point-max))
    (insert line)
    (comint-send-input)))

(defun drive-move (line)
  (let ((before (drive-arrow)))
    (drive-type line)
    (drive-wait line (lambda () (not (member (drive-arrow) (list nil before)))))
    (drive-note line (drive-arrow))))

(defun drive-complete (text)
  (drive-settle)
  (with-current-buffer gud-comint-buffer
    (goto-char (point-max))
    (let ((start (point)))
      (insert text)
      (completion-at-point)
      (drive-note "completion" (string-trim (buffer-substring-no-properties start (point-max))))
      (delete-region start (point-max)))))

(defun drive-start (mode flags)
  (funcall mode (combine-and-quote-strings (list (getenv "GANDER") "-nx" flags (getenv "PROGRAM"))))
  (drive-wait "the prompt" (lambda () (string-match-p "(gdb) " (drive-text gud-comint-buffer))))
  (drive-type "break square")
  (drive-note-buffer "break" (lambda () gud-comint-buffer) "Breakpoint 1 at")
  (drive-move "run")
  (drive-move "next"))

(defun drive-finish (output)
  (drive-move "up")
  (drive-complete "break squ")
  (drive-type "continue")
  (drive-note-buffer "output" output "total is.*\n")
  (princ (json-encode drive-seen))
  (kill-emacs 0))

(defun drive-gud-gdb ()
  (drive-start #'gud-gdb "--fullname")
  (drive-type "info locals")
  (drive-note-buffer "locals" (lambda () gud-comint-buffer) "area = .*\n")
  (drive-finish (lambda () gud-comint-buffer)))

(defun drive-gdb ()
  (drive-start #'gdb "-i=mi")
  (drive-note-buffer "locals" (lambda () (gdb-get-buffer-create 'gdb-locals-buffer)) "area")
  (drive-note-buffer "stack" (lambda () (gdb-get-buffer-create 'gdb-stack-buffer)) "main")
  (drive-note-buffer "breakpoints" (lambda () (gdb-get-buffer-create 'gdb-breakpoints-buffer)) "square")
  (drive-finish (lambda () (gdb-get-buffer 'gdb-inferior-io))))
