"""What a wrong answer comes from: a mistake of mechanics, or an earlier error."""
