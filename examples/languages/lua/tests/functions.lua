local function twice(f, ...)
  while true do (f)(function() end) f { nil } end
end
