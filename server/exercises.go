package server

import "github.com/labstack/echo/v4"

func (s *Server) exerciseRoutes(_ *echo.Echo) {}
