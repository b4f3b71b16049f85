"""The administrator's statements: their lines, what they settle, and where they disagree."""
