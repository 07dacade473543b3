"""Bytes to text, and text to sentences, trees and rows."""
