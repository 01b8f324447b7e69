"""1LINK's 1BILL 1.5: banks ask what a consumer owes, and tell us of payments."""
