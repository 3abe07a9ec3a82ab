"""Why a case is where it is: for officers and auditors, and for the family itself."""
