"""What the constructors of `Tournament` do: each kind of data becomes bit rows and labels."""
