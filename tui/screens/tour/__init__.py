"""The guided tour: a real bug, found and fixed by the user in the real debugger."""
